"""A crystal, and the two things to do with it: integrate and tabulate."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _foreign, _matrices
from ._arguments import reals
from ._connection import Connection
from ._engine import Engine, Handle, Progress, current, working_folder
from ._errors import InputError
from ._frames import Frame, Head, Reals
from ._integrals import Integrals
from ._matrices import Matrix
from ._table import Table

Path = str | os.PathLike[str]


class Model:
    """A crystal in a basis of Wannier functions or orbitals. It never changes, and it can be pickled.

    This makes one from arrays, and `wberri.load` from files. A matrix is a dict from each lattice vector R to
    ⟨m, 0|X|n, R⟩ as [m, n] or [m, n, 3], or a pair of arrays: all R, and all those blocks. Give both R and −R.

    Args:
        lattice: The lattice vectors in Å, as rows. A 2 × 2 array makes a sheet that is 1 Å high.
        centres: The position of each function in Å.
        hoppings: The Hamiltonian in eV.
        position: The position operator in Å, with the centres on its diagonal. Without it the model is tight binding.
        spin: The Pauli matrices; or "interleaved" (up, down, up, down) or "blocked" (all up, then all down).
        matrices: Further matrices by name: A, B, C, S, SH, SR, SHR, RR, SA and SHA, as WannierBerri defines them.
        reduced: Whether `centres` are in fractions of the lattice vectors.
        sheet: Declares a sheet, by the lattice vector (1, 2 or 3) that leads out of it. By default the hoppings tell.
        spin_degeneracy: 2 counts both spins of a model without spinors.

    Raises:
        ValueError: An array has the wrong shape or is not finite, or the Hamiltonian is not Hermitian.
    """

    lattice: Reals
    """The lattice vectors in Å, as rows."""
    centres: Reals
    """The centre of each function in Å, as [function, 3]."""
    sheet: int | None
    """For a sheet, the lattice vector (1, 2 or 3) that leads out of it."""
    spin_degeneracy: int
    """The electrons that a band holds."""
    report: str
    """What the command prints while it reads the model, such as the outcome of `symmetrize`."""

    def __init__(
        self,
        lattice: ArrayLike,
        centres: ArrayLike,
        hoppings: Matrix,
        *,
        position: Matrix | None = None,
        spin: Matrix | str | None = None,
        matrices: Mapping[str, Matrix] | None = None,
        reduced: bool = False,
        sheet: int | None = None,
        spin_degeneracy: int | None = None,
    ) -> None:
        arrays = _matrices.geometry(lattice, centres, reduced)
        named = {"H": hoppings, "r": position, "S": None if isinstance(spin, str) else spin}
        for name, given in [*named.items(), *(matrices or {}).items()]:
            if name in arrays:
                raise InputError(f"The matrix {name} is given twice.")
            if given is not None:
                arrays |= _matrices.matrix(name, given, len(arrays["centres"]) // 3)
        # "interlaced" is WannierBerri's word.
        order = spin.replace("interlaced", "interleaved") if isinstance(spin, str) else None
        self._make("build", "arrays", {"spin_order": order, "sheet": sheet, "spin_degeneracy": spin_degeneracy}, arrays)

    @property
    def num_wann(self) -> int:
        """The number of functions, and of bands."""
        return len(self.centres)

    def __repr__(self) -> str:
        return f"<wberri.Model of {self.num_wann} functions: {self._origin}>"

    @overload
    def integrate(
        self, quantities: str | Sequence[str], *, temperature: float | None = None, progress: Progress = None,
        **options: object,
    ) -> Integrals: ...

    @overload
    def integrate(
        self, quantities: str | Sequence[str], *, temperature: Sequence[float] | NDArray[Any],
        progress: Progress = None, **options: object,
    ) -> list[Integrals]: ...

    def integrate(
        self, quantities: str | Sequence[str], *, temperature: ArrayLike | None = None, progress: Progress = None,
        **options: object,
    ) -> Integrals | list[Integrals]:
        """Integrates quantities over the Brillouin zone, as functions of the Fermi level.

        Args:
            quantities: Names from `wberri.quantities()`. "shc:xyz:zxy" computes only those components.
            temperature: In kelvin. A list of them gives a list of results, from one pass over the zone.
            progress: Whether to draw a bar, or a function that takes its text. By default, terminals and notebooks
                get one.
            **options: The flags of `wberri integrate`, which `wberri.options()` lists. Give `efermi` (in eV: one level
                or an array), `electrons` or both. Give a mesh by `grid` or `length`, or else a `tolerance` or a
                `max_time`, which yield error bars. Spectra need `omega` and `broadening`, as in ("gaussian", 0.1).
                No file is written unless `out` names a folder, which also takes the checkpoints for `resume`.

        Raises:
            ValueError: An option cannot be used, or a file that a quantity needs is missing.
        """
        if temperature is not None:
            options["temperature"] = temperature
        results = self._integrate(quantities, options, progress)
        if len(results) == 1 and np.ndim(temperature) == 0:  # type: ignore[arg-type]
            return results[0]
        if temperature is None or isinstance(temperature, str):
            return results
        by_temperature = {result.temperature: result for result in results}
        return [by_temperature[kelvin] for kelvin in reals("temperature", temperature).ravel().tolist()]

    def tabulate(
        self, quantities: str | Sequence[str] = "energy", *, kpoints: ArrayLike | Path | None = None,
        progress: Progress = None, **options: object,
    ) -> Table:
        """Tabulates quantities of each band: at listed points, along a `path`, or on the mesh of `grid` or `length`.

        Args:
            quantities: Names from `wberri.quantities("tabulate")`. The energies come with every table.
            kpoints: Reduced coordinates of any shape [..., 3], which the results keep; or a file of them.
            progress: As for `integrate`.
            **options: The flags of `wberri tabulate`, which `wberri.options("tabulate")` lists. A `path` is
                "auto", "G X M", "G 0 0 0, X 1/2 0 0" or [("G", (0, 0, 0)), ("X", (0.5, 0, 0))]. `bands` is a range.
                With `efermi`, a path, a list or a plane also gets "berry_filled".

        Raises:
            ValueError: An option cannot be used, or a file that a quantity needs is missing.
        """
        return self._tabulate(quantities, kpoints, options, progress)

    def save(self, path: Path) -> None:
        """Writes the model as a .wbm, which loads at once, or as a _tb.dat or _hr.dat, by the end of the name."""
        self._calculate("convert", {}, False, files=[os.fspath(path)])

    def _tabulate(
        self, quantities: str | Sequence[str], kpoints: ArrayLike | Path | None, options: Mapping[str, object],
        progress: Progress,
    ) -> Table:
        arrays, shape = {}, None
        if isinstance(kpoints, str | os.PathLike):
            options = {**options, "kpoints": kpoints}
        elif kpoints is not None:
            points = reals("kpoints", kpoints)
            if points.shape[-1:] not in [(3,), (2 if self.sheet == 3 else 3,)] or points.size == 0:
                raise InputError(f"kpoints must have the shape (..., 3) and hold a point, but it has {points.shape}.")
            arrays, shape = {"kpoints": _matrices.padded(points).ravel()}, points.shape[:-1]
        [(frame, handle)] = self._calculate("tabulate", {"quantities": quantities, **options}, progress, arrays)
        return Table(frame, handle, shape)

    def _integrate(
        self, quantities: str | Sequence[str], options: Mapping[str, object], progress: Progress,
        every_step: bool = False,
    ) -> list[Integrals]:
        answers = self._calculate("integrate", {"quantities": quantities, **options}, progress, every_step=every_step)
        return [Integrals(frame, handle) for frame, handle in answers]

    def _calculate(
        self, command: str, options: Mapping[str, object], progress: Progress,
        arrays: Mapping[str, Reals] | None = None, files: Sequence[str] = (), every_step: bool = False,
    ) -> list[tuple[Frame, Handle]]:
        engine = current()
        with engine._turn() as connection:
            arguments = engine._arguments(command, options)
            flags = {argument.partition("=")[0] for argument in arguments}
            if "--out" not in flags and flags & {"--resume", "--checkpoint-every"}:
                raise InputError("Checkpoints need a folder: give out=.")
            head = {
                "do": command,
                "key": self._key_in(engine, connection),
                "arguments": [*arguments, "--", self._source, *files],
                "files": "--out" in flags,
                "everyStep": every_step,
            }
            frames = engine._ask(connection, head, arrays, progress=progress)
        return [(frame, Handle(engine, connection, frame.head["key"])) for frame in frames]

    def _make(self, action: str, source: str, options: Mapping[str, object], arrays: Mapping[str, Reals]) -> None:
        """Has the engine make the model, and keeps the request, for any other engine that will need it."""
        engine, output = current(), list[str]()
        self._source, self._arrays = source, arrays
        with engine._turn() as connection:
            arguments = [*engine._arguments("load", options), "--", source]
            self._request: Head = {"do": action, "arguments": arguments, "folder": working_folder()}
            [frame] = engine._ask(connection, self._request, arrays, output=output)
        self._handles = [Handle(engine, connection, frame.head["key"])]
        self._origin, self._fingerprint = frame.head["origin"], frame.head["fingerprint"]
        self.lattice, self.centres = (frame.arrays[name].reshape(-1, 3) for name in ("lattice", "centres"))
        self.lattice.flags.writeable = self.centres.flags.writeable = False
        self.sheet = None if frame.head["sheetAxis"] is None else frame.head["sheetAxis"] + 1
        self.spin_degeneracy, self.report = frame.head["spinDegeneracy"], "\n".join(output)

    def _key_in(self, engine: Engine, connection: Connection) -> int:
        for handle in self._handles:
            if handle.connection is connection:
                return handle.key
        [frame] = engine._ask(connection, self._request, self._arrays, quiet=True)
        handle = Handle(engine, connection, frame.head["key"])
        if frame.head["fingerprint"] != self._fingerprint:
            raise InputError(f"A new engine has read {self._source} again, and it has changed. Load it anew.")
        self._handles = [*(old for old in self._handles if old.connection and old.connection.is_alive), handle]
        return handle.key


def load(source: Path | object, **options: object) -> Model:
    """Reads a model. Files that only some quantities need, such as the .mmn, are read when one asks for them.

    Args:
        source: What the command takes as SYSTEM: a Wannier90 seed name, a _tb.dat, an _hr.dat, a folder saved by
            WannierBerri or a .wbm. Or a model of PythTB, TBmodels or WannierBerri, which is copied as it is now.
        **options: For files, the command's flags of a model, which `wberri.options("load")` lists. For an object,
            `sheet`, `spin_degeneracy` and `spin_order`.

    Raises:
        ValueError: A file is missing or damaged, or an option cannot be used.
    """
    if isinstance(source, str | os.PathLike):
        model, path = Model.__new__(Model), os.fsdecode(source)
        model._make("load", path and os.path.abspath(os.path.expanduser(path)), options, {})
        return model
    if extra := sorted(options.keys() - {"sheet", "spin_degeneracy", "spin_order"}):
        raise InputError(f"{extra[0]} is not an option for a model of another package.")
    given = {"spin" if name == "spin_order" else name: value for name, value in options.items() if value is not None}
    parts: dict[str, Any] = {**_foreign.parts_of(source), **given}
    return Model(**parts)
