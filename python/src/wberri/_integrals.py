"""The results of `Model.integrate`."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import reals
from ._catalogue import Numbers, Quantity
from ._engine import Handle
from ._errors import EngineNote, InputError, warn
from ._frames import Frame, Reals
from ._result import Result


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """One quantity as a function of the Fermi level."""

    quantity: Quantity
    efermi: Reals
    """The Fermi levels in eV."""
    omega: Reals | None
    """The photon energies of a spectrum in eV."""
    values: Numbers
    """As [level, ...] or for a spectrum [level, ω, ...], with an axis of 3 for each Cartesian index."""
    error: Numbers | None
    """The half-width of a 95% interval around each value, or None. Real and imaginary parts each have their own."""
    rough_error: Numbers | None
    """On a mesh, a standard error from the scatter of its sub-meshes. It can be off by a factor of three."""
    unit: str
    _factors: Mapping[str, float]
    _steps: Numbers | None = None

    @property
    def units(self) -> tuple[str, ...]:
        """The units that `to` knows for this quantity and model."""
        return tuple(self._factors)

    def __repr__(self) -> str:
        return f"<wberri.Curve: {self.quantity.name} ({self.unit}), shape {self.values.shape}>"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def to(self, unit: str) -> "Curve":
        """The curve in another of its `units`, such as "S/cm", or for a sheet "e2/h"."""
        for name, factor in self._factors.items():
            if _plain(name) == _plain(unit):
                scale = factor / self._factors[self.unit]
                error, rough = (None if part is None else scale * part for part in (self.error, self.rough_error))
                return dataclasses.replace(
                    self, values=scale * self.values, error=error, rough_error=rough, unit=name, _steps=None
                )
        raise InputError(f"{self.quantity.name} of this model has no unit '{unit}', but {', '.join(self._factors)}.")

    def at(self, efermi: ArrayLike) -> Numbers:
        """The values at a Fermi level in eV, or at an array of them, interpolated between the two nearest levels."""
        return self._interpolate(self.values, efermi)

    def error_at(self, efermi: ArrayLike) -> Numbers:
        """The same for `error`."""
        if self.error is None:
            raise InputError("This result has no error bars. Integrate with a tolerance to get them.")
        return self._interpolate(self.error, efermi)

    def plot(self, ax: Any = None, efermi: float | None = None) -> Any:
        """Draws the components that do not vanish, with their error bands, and returns matplotlib's axes.

        A spectrum is drawn against ħω, at the level `efermi` or else at the middle one.
        """
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.gca()
        x, values, error = self.efermi, self.values, self.error
        if self.omega is not None:
            level = self.efermi[len(self.efermi) // 2] if efermi is None else efermi
            x, values, error = self.omega, self.at(level), None if error is None else self.error_at(level)
        values = values.reshape(len(x), -1)
        parts = {"Re ": np.real, "Im ": np.imag} if self.quantity.is_complex else {"": np.real}
        for i, label in enumerate(self.quantity.components):
            for prefix, part in parts.items():
                y = part(values[:, i])
                if np.abs(y).max() < 1e-4 * np.abs(values).max():
                    continue
                [line] = ax.plot(x, y, "-" if len(x) > 1 else "o", label=prefix + label or self.quantity.name)
                if error is not None:
                    width = part(error.reshape(len(x), -1)[:, i])
                    ax.fill_between(x, y - width, y + width, color=line.get_color(), alpha=0.25, linewidth=0)
        ax.set_xlabel("Fermi level (eV)" if self.omega is None else "ħω (eV)")
        ax.set_ylabel(f"{self.quantity.name} ({self.unit})")
        ax.legend()
        return ax

    def _interpolate(self, values: Numbers, efermi: ArrayLike) -> Numbers:
        levels, lowest, highest = reals("efermi", efermi), self.efermi[0], self.efermi[-1]
        if not np.all((levels >= lowest - 1e-9) & (levels <= highest + 1e-9)):
            raise InputError(f"The Fermi level {efermi!s} eV is outside the range computed, {lowest} to {highest} eV.")
        position = np.asarray(np.interp(levels, self.efermi, np.arange(len(self.efermi))))
        below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
        share = np.reshape(position - below, levels.shape + (1,) * (values.ndim - 1))
        interpolated: Numbers = (1 - share) * values[below] + share * values[above]
        return interpolated


class Integrals(Result[Curve]):
    """The `Curve` of each quantity, by its name."""

    def __init__(self, frame: Frame, handle: Handle) -> None:
        head, arrays = frame
        super().__init__(head, handle)
        self.efermi: Reals = arrays["levels"]
        """The Fermi levels in eV."""
        self.temperature: float = head["temperature"]
        """In kelvin."""
        self.fermi_level: float | None = head["fermiLevel"]
        """The level in eV at which a cell holds the `electrons`, if they were given."""
        self.fermi_level_error: float | None = head["fermiLevelError"]
        self.relative_error: float | None = head["relativeError"]
        """The widest 95% interval of any quantity, as a fraction of its largest value."""
        self.resumed: bool = head["resumed"]
        """Whether the run went on from a checkpoint."""
        for entry in head["quantities"]:
            quantity = Quantity._of(entry)
            name = quantity.name
            omega, steps = arrays.get(f"{name} omega"), arrays.get(f"{name} steps")
            axes = (len(self.efermi),) if omega is None else (len(self.efermi), len(omega))
            error, rough = (
                quantity._arrange(arrays[key], *axes) if key in arrays else None
                for key in (f"{name} error", f"{name} rough")
            )
            self._items[name] = Curve(
                quantity, self.efermi, omega, quantity._arrange(arrays[name], *axes), error, rough, quantity.unit,
                entry["units"], None if steps is None else quantity._arrange(steps, -1, *axes),
            )
        for note in head["notes"]:
            warn(note, EngineNote)


def _plain(unit: str) -> str:
    """One spelling for e^2/h, e2/h and e²/h, and for u and both characters of micro."""
    spellings = {"^": "", " ": "", "²": "2", "³": "3", "ħ": "hbar", "Å": "Ang", "π": "pi", "\u00b5": "u", "\u03bc": "u"}
    for symbol, text in spellings.items():
        unit = unit.replace(symbol, text)
    return unit
