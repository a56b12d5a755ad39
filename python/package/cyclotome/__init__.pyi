from collections.abc import Sequence
from typing import Any, Literal, Protocol, SupportsIndex, overload

from typing_extensions import TypeAlias

__all__ = ["__version__", "convolve", "divmod", "from_str", "gcd", "intt", "isqrt", "mul", "ntt", "pow", "to_str"]
__version__: str

class _Array(Protocol):
    """A numpy array. numpy is optional, so the stubs do not import it, and an array comes back as Any."""

    @property
    def __array_struct__(self) -> Any: ...
    def __len__(self) -> int: ...

_Terms: TypeAlias = Sequence[SupportsIndex]
_Mode: TypeAlias = Literal["full", "same", "valid"]

@overload
def convolve(
    a: _Terms, b: _Terms, mode: _Mode = "full", modulus: SupportsIndex | None = None, dtype: object = None
) -> list[int]: ...
@overload
def convolve(
    a: _Array | _Terms,
    b: _Array | _Terms,
    mode: _Mode = "full",
    modulus: SupportsIndex | None = None,
    dtype: object = None,
) -> Any: ...
@overload
def ntt(a: _Terms, prime: SupportsIndex) -> list[int]: ...
@overload
def ntt(a: _Array, prime: SupportsIndex) -> Any: ...
@overload
def intt(a: _Terms, prime: SupportsIndex) -> list[int]: ...
@overload
def intt(a: _Array, prime: SupportsIndex) -> Any: ...
def mul(a: SupportsIndex, b: SupportsIndex) -> int: ...
def divmod(a: SupportsIndex, b: SupportsIndex) -> tuple[int, int]: ...
def isqrt(a: SupportsIndex) -> int: ...
def gcd(a: SupportsIndex, b: SupportsIndex) -> int: ...
@overload
def pow(base: SupportsIndex, exp: SupportsIndex, mod: SupportsIndex) -> int: ...
@overload
def pow(base: SupportsIndex, exp: SupportsIndex, mod: None = None) -> Any:
    """An int, or a float if exp is negative."""

def to_str(a: SupportsIndex, base: SupportsIndex = 10) -> str: ...
def from_str(text: str | bytes | bytearray, base: SupportsIndex = 10) -> int: ...
