"""The models of PythTB, TBmodels and WannierBerri. They are known by their attributes, and none is imported."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._matrices import dense

Parts = dict[str, Any]
"""The arguments of `Model`."""

# WannierBerri's name for each of our matrices.
_MATRICES = {
    "A": "AA", "B": "BB", "C": "CC", "S": "SS", "SH": "SH", "SR": "SR", "SHR": "SHR", "RR": "FF", "SA": "SA",
    "SHA": "SHA",
}


def parts_of(source: Any) -> Parts:
    """What `Model` needs to make a copy of another package's model."""
    if hasattr(source, "get_R_mat") or hasattr(source, "is_phonon"):
        return of_wannierberri(source)
    # PythTB 2 keeps some of the private names of PythTB 1, with other contents.
    if hasattr(source, "lat_vecs") and hasattr(source, "hoppings"):
        return _of_pythtb_2(source)
    if hasattr(source, "_site_energies") and hasattr(source, "_hoppings"):
        terms = ((amplitude, i, j, cell[0] if cell else ()) for amplitude, i, j, *cell in source._hoppings)
        return _of_pythtb(source._lat, source._orb, source._per, source._nspin, source._site_energies, terms)
    if hasattr(source, "hop") and hasattr(source, "pos"):
        return _of_tbmodels(source)
    raise InputError(
        f"A {type(source).__name__} cannot be loaded. Give a path, or a model of PythTB, TBmodels or WannierBerri."
    )


def why_unsupported(system: Any) -> str | None:
    """Why a system of WannierBerri is not a model of ours, or None if it is one."""
    kinds = [kind.__name__ for kind in type(system).__mro__]
    if getattr(system, "is_phonon", False):
        return "it holds phonons"
    if "SystemSOC" in kinds:
        return "a SystemSOC keeps its spin-orbit coupling apart (its get_system_R() joins the parts)"
    if "SystemKP" in kinds or not hasattr(system, "get_R_mat") or not system.has_R_mat("Ham"):
        return "it has no Hamiltonian in real space"
    return None


def of_wannierberri(system: Any, external_terms: bool = True) -> Parts:
    """Without external terms, the system is its Hamiltonian, its centres and its spin."""
    if (reason := why_unsupported(system)) is not None:
        raise InputError(f"This {type(system).__name__} cannot be loaded: {reason}.")
    is_old = not hasattr(system, "rvec")
    cells = np.asarray(system.iRvec if is_old else system.rvec.iRvec)

    def matrix(key: str) -> tuple[Any, Any]:
        blocks = np.asarray(system.get_R_mat(key))
        return cells, np.moveaxis(blocks, 2, 0) if is_old else blocks

    centres = np.asarray(system.wannier_centers_cart)
    if is_old and not getattr(system, "use_wcc_phase", False):
        centres = np.zeros_like(centres)
    external_terms = external_terms and not getattr(system, "force_internal_terms_only", False)
    keys = _MATRICES if external_terms else {"S": "SS"}
    closed = [axis + 1 for axis in range(3) if not system.periodic[axis]]
    return {
        "lattice": system.real_lattice,
        "centres": centres,
        "hoppings": matrix("Ham"),
        "matrices": {name: matrix(key) for name, key in keys.items() if system.has_R_mat(key)},
        "sheet": closed[-1] if closed else None,
    }


def _of_pythtb_2(model: Any) -> Parts:
    if len(getattr(model, "parameters", ())) > 0:
        raise InputError("The PythTB model has parameters without values. Set them before it is loaded.")
    terms = (
        (term["amplitude"], term["from_orbital"], term["to_orbital"], term.get("lattice_vector", ()))
        for term in model.hoppings
    )
    spins = 2 if model.spinful else 1
    return _of_pythtb(model.lat_vecs, model.orb_vecs, model.periodic_dirs, spins, model.onsite, terms)


def _of_pythtb(
    lattice: Any, positions: Any, periodic: Any, spins: int, on_site: Any, terms: Iterable[tuple[Any, int, int, Any]]
) -> Parts:
    """Each hopping is listed once. Spin runs fastest, and R counts only along the periodic axes."""
    size, axes = len(positions) * spins, [int(axis) for axis in periodic]
    hoppings = _zero_hoppings(size)

    def place(i: int, j: int) -> tuple[slice, slice]:
        return slice(i * spins, (i + 1) * spins), slice(j * spins, (j + 1) * spins)

    def block(amplitude: Any) -> NDArray[np.complex128]:
        return np.asarray(amplitude, complex) if np.ndim(amplitude) == 2 else np.eye(spins, dtype=complex) * amplitude

    for i, energy in enumerate(on_site):
        hoppings[0, 0, 0][place(i, i)] += block(energy)
    for amplitude, i, j, vector in terms:
        cell = tuple(int(vector[axis]) if axis in axes and len(vector) else 0 for axis in range(3))
        hoppings[cell][place(i, j)] += block(amplitude)
        hoppings[tuple(-n for n in cell)][place(j, i)] += block(amplitude).conj().T
    closed = [axis + 1 for axis in range(3) if axis not in axes]
    return {
        "lattice": lattice,
        "centres": np.repeat(positions, spins, axis=0),
        "reduced": True,
        "hoppings": hoppings,
        "spin": "interleaved" if spins == 2 else None,
        "sheet": closed[-1] if closed else None,
    }


def _of_tbmodels(model: Any) -> Parts:
    """`hop` holds half of the Hamiltonian, also at R = 0."""
    positions = np.asarray(model.pos)
    hoppings = _zero_hoppings(len(positions))
    # A model without any term still needs one lattice vector.
    hoppings[(0,) * positions.shape[1]] += 0
    for cell, half in model.hop.items():
        hoppings[tuple(cell)] += np.asarray(dense(half))
        hoppings[tuple(-n for n in cell)] += np.asarray(dense(half)).conj().T
    if model.uc is None:
        warn("The TBmodels model has no unit cell, so its lattice is taken to be cubic, with a side of 1 Å.")
    lattice = np.eye(positions.shape[1]) if model.uc is None else model.uc
    return {"lattice": lattice, "centres": positions, "reduced": True, "hoppings": hoppings}


def _zero_hoppings(size: int) -> defaultdict[tuple[int, ...], NDArray[np.complex128]]:
    return defaultdict(lambda: np.zeros((size, size), complex))
