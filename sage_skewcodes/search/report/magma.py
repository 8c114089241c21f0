"""A Magma script that builds codes and checks their distances."""

from __future__ import annotations

from ...codes.script_text import Listed, OverField, magma_code
from .rows import SearchRow
from .scripts import script_lines

_START = """\
// Builds each code and checks its distance. Run it with: magma -b < FILE
Codes := [* *];
procedure Report(number, d, lower, upper)
  printf "code %o: distance %o, %oas claimed\\n", number, d, (lower le d and d le upper) select "" else "NOT ";
end procedure;
"""


_LISTING = """\
// The words are the sums of the rows, where row i is taken up to orders[i] - 1 times.
// A symbol is a run of integers modulo the moduli. The weights are those of the symbols, first integer fastest.
function ListedDistance(rows, orders, moduli, weights)
  r := #moduli;
  places := [&*[Integers() | moduli[t] : t in [1..i-1]] : i in [1..r]];
  M := Matrix(Integers(), rows);
  best := (Ncols(M) div r) * Maximum(weights);
  for c in CartesianProduct([[0..m-1] : m in orders]) do
    word := Vector(Integers(), [c[i] : i in [1..#orders]]) * M;
    weight := &+[weights[1 + &+[(word[j*r+t] mod moduli[t]) * places[t] : t in [1..r]]] : j in [0..Ncols(M) div r - 1]];
    if weight gt 0 and weight lt best then best := weight; end if;
  end for;
  return best;
end function;
"""


def _lines(number: int, found: OverField | Listed, lower: int, upper: int) -> list[str]:
    if isinstance(found, OverField):
        distance = "MinimumWeight(C)"
    elif len(found.moduli) == 1 and (max(found.weights) == 1 or found.weights in ([0, 1, 2, 1], [0, 1, 4, 1])):
        distance = f"Minimum{ {1: '', 2: 'Lee', 4: 'Euclidean'}[max(found.weights)] }Weight(C)"
    else:
        distance = "ListedDistance(C[1], C[2], C[3], C[4])"
    lines = magma_code(found, as_tuple=distance.startswith("Listed"))
    return [*lines, "Append(~Codes, C);", f"Report({number}, {distance}, {lower}, {upper});"]


def magma_script(rows: list[SearchRow]) -> str:
    lines = script_lines(rows, "//", _lines, with_word=False)
    needs_listing = any(line.startswith("Report(") and "ListedDistance" in line for line in lines)
    return _START + _LISTING * needs_listing + "\n".join(lines) + "\n"
