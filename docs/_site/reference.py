"""Writes the reference into ``docs/api`` at each build: a page for each public class and function, and one of types."""

import ast
import builtins
import inspect
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import pairwise
from types import ModuleType

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from sage_skewcodes._support import types

from .interface import (
    EXPORTED,
    PROPERTIES,
    call_signature,
    homes,
    members,
    named_in_signatures,
    own_ancestry,
    public_classes,
    sage_original,
    signature,
    unwrapped,
)
from .sage_markup import with_links

FOLDER = "docs/api"
MODULE = ".. py:currentmodule:: sage_skewcodes\n\n"

# The longest prefix that fits a name's module decides. A folder that is not listed gets a section under its own name.
SECTIONS = {
    "rings": "Rings and their maps",
    "skew": "Skew polynomials",
    "divisors": "Divisors",
    "codes": "Codes",
    "codes.coders": "Encoders and decoders",
    "metrics": "Gray maps",
    "families": "Families of codes",
    "search": "Searches",
    "exchange": "Files and tables",
    "_support": "Limits and errors",
}


def section_of(value: object) -> str:
    home = homes()[value if value in homes() else type(value)].partition(".")[2]
    prefixes = [prefix for prefix in SECTIONS if home.startswith(f"{prefix}.")]
    return SECTIONS[max(prefixes, key=len)] if prefixes else home.partition(".")[0].capitalize()


def heading(title: str, underline: str) -> str:
    return f"{title}\n{underline * len(title)}\n\n"


def directive(first_line: str, body: str, *options: str) -> str:
    lines = "".join(f"   :{option}\n" for option in options)
    return f".. {first_line}\n{lines}\n{textwrap.indent(body, '   ')}\n\n"


def table(rows: Iterable[tuple[str, str]]) -> str:
    body = "\n".join(f"* - {left}\n  - {right}" for left, right in rows)
    return directive("list-table::", body, "class: summary") if body else ""


def text_of(value: object) -> str:
    return with_links(inspect.cleandoc(value.__doc__ or ""))


def summary(docstring: str) -> str:
    """The first sentence."""
    paragraph = " ".join(docstring.partition("\n\n")[0].split())
    for end in re.finditer(r"(?<![A-Z.])\.(?= [A-Z`:])", paragraph):
        if re.sub("`+", "`", paragraph[: end.start()]).count("`") % 2 == 0:
            return paragraph[: end.end()]
    return re.sub(":+$", ".", paragraph)


def member_text(cls: type, name: str) -> str:
    """An override without a docstring keeps the one of the method that it replaces."""
    if sage_original(cls, name):  # its docstring cites Sage's bibliography, and uses Sage's own markup
        return f"Sage's own method, for the rings that Sage supports. In Sage, ``x.{name}?`` describes it."
    return next(filter(None, (text_of(vars(owner)[name]) for owner in own_ancestry(cls) if name in vars(owner))), "")


def member_entry(cls: type, name: str, owner: type) -> str:
    member = vars(owner)[name]
    if isinstance(member, PROPERTIES):
        return directive(f"py:property:: {name}", member_text(cls, name))
    options = [f"{kind.__name__}:" for kind in (staticmethod, classmethod) if isinstance(member, kind)]
    parameters = signature(sage_original(cls, name) or unwrapped(member), is_bound=not isinstance(member, staticmethod))
    return directive(f"py:method:: {name}{parameters}", member_text(cls, name), *options)


def documented_owner(cls: type, owner: type) -> type:
    """The most general public class that has ``owner``'s methods, among ``cls`` and its ancestors."""
    return next(base for base in reversed(cls.__mro__) if base in public_classes() and issubclass(base, owner))


def class_page(cls: type) -> str:
    name = cls.__name__
    by_page = defaultdict(dict)
    for member, owner in members(cls).items():
        by_page[documented_owner(cls, owner)][member] = owner
    own = by_page.pop(cls, {})

    body = [text_of(cls)]
    if bases := [base for base in cls.__mro__[1:] if base in public_classes()]:
        body.append(f"It is a kind of :class:`{bases[0].__name__}`.")
    if name not in EXPORTED:
        body.append("The package's functions and methods make these objects. The class itself is not exported.")
    if own:
        body += [".. rubric:: Methods", table((f":meth:`{m}`", summary(member_text(cls, m))) for m in own)]
    for base in bases:
        if base in by_page:
            links = ", ".join(f":meth:`~{base.__name__}.{member}`" for member in by_page[base])
            body += [f".. rubric:: Methods from :class:`{base.__name__}`", directive("container:: inherited", links)]
    body += [member_entry(cls, member, owner) for member, owner in own.items()]

    kind = "exception" if issubclass(cls, Exception) else "class"
    return directive(f"py:{kind}:: {name}{call_signature(cls) if name in EXPORTED else ''}", "\n\n".join(body))


def page_of(name: str, value: object) -> str:
    if inspect.isclass(value):
        return class_page(value)
    if inspect.isfunction(value):
        return directive(f"py:function:: {name}{signature(value)}", text_of(value))
    cls = type(value)
    return directive(f"py:data:: {name}", f"The one instance of :class:`{cls.__name__}`.") + class_page(cls)


def aliases(module: ModuleType) -> Iterator[tuple[str, str]]:
    """Each name with its entry. Aliases have no ``__doc__``, so their text comes from the source."""
    for statement, following in pairwise([*ast.parse(inspect.getsource(module)).body, None]):
        match statement:
            case ast.AnnAssign(target=ast.Name(name), annotation=ast.Name("TypeAlias")):
                pass
            case ast.Assign(targets=[ast.Name(name)], value=ast.Subscript() | ast.BinOp()) if name.istitle():
                pass
            case _:
                continue
        text = with_links(inspect.cleandoc(following.value.value)) if isinstance(following, ast.Expr) else ""
        yield name, directive(f"py:type:: {name}", text, f"canonical: {ast.unparse(statement.value)}")


def protocol_entry(protocol: type) -> str:
    used = ", ".join(f"``{name}``" for name in members(protocol))
    text = text_of(protocol) + (f"\n\nThe package uses its methods {used}." if used else "")
    return directive(f"py:class:: {protocol.__name__}", text)


def types_page() -> str:
    """The package's common types, and those aliases of single modules that a public signature names."""
    common = dict(aliases(types))
    arrays = {name: entry for name, entry in common.items() if getattr(types, name) is types.Array}
    named = named_in_signatures()
    modules = map(import_module, sorted(set(homes().values())))
    local = {
        name: entry for module in modules for name, entry in aliases(module) if (name, getattr(module, name)) in named
    }
    groups = {
        "Arguments and results": [entry for name, entry in (common | local).items() if name not in arrays],
        "Sage's objects": [protocol_entry(cls) for cls, home in homes().items() if home == types.__name__],
        "Arrays": arrays.values(),
    }
    body = "".join(heading(title, "-") + "".join(group) for title, group in groups.items())
    return f"{MODULE}{heading('Types', '=')}{text_of(types)}\n\n{body}"


def entries() -> dict[str, object]:
    """What has a page, with the exported names first. The class of an exported object shares that object's page."""
    shared = {type(value) for value in EXPORTED.values()}
    classes = {cls.__name__: cls for cls in public_classes() if cls not in shared}
    return EXPORTED | dict(sorted(classes.items()))


def sections() -> dict[str, dict[str, object]]:
    found = {title: {} for title in SECTIONS.values()}
    for name, value in entries().items():
        found.setdefault(section_of(value), {})[name] = value
    return {title: names for title, names in found.items() if names}


def pages() -> dict[str, str]:
    found = {}
    for title, names in sections().items():
        rows = [(f":obj:`{name}`", summary(text_of(value))) for name, value in names.items()]
        contents = directive("toctree::", "\n".join(names), "hidden:")
        found[section_page(title)] = MODULE + heading(title, "=") + table(rows) + contents
        found |= {name: MODULE + heading(name, "=") + page_of(name, value) for name, value in names.items()}
    return found | {"types": types_page()}


def section_page(title: str) -> str:
    return "section-" + title.lower().replace(" ", "-")


def write_pages(app: Sphinx) -> None:
    folder = app.srcdir / FOLDER
    folder.mkdir(exist_ok=True)
    wanted = {folder / f"{name}.rst": text for name, text in pages().items()}
    for path in set(folder.iterdir()) - set(wanted):
        path.unlink()
    for path, text in wanted.items():
        path.write_text(text, "utf-8")


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    if page == FOLDER:
        names = "\n".join(f"api/{name}" for name in [*map(section_page, sections()), "types"])
        source[0] += f"\n```{{toctree}}\n:maxdepth: 2\n:titlesonly:\n:includehidden:\n\n{names}\n```\n"


def resolve_reference(app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.Element) -> object:
    """Finds a method that its class inherits. A signature may name a type that has no page; a docstring may not."""
    if node.get("refdomain") != "py":
        return None
    target = node["reftarget"]
    class_name, _, method = target.rpartition(".")
    classes = {cls.__name__: cls for cls in public_classes()}
    cls = classes.get(class_name or node.get("py:class"))
    if cls and method in members(cls):
        owners = {documented_owner(cls, members(cls)[method])}
    else:
        owners = {documented_owner(c, members(c)[method]) for c in classes.values() if method in members(c)}
    if len(owners) == 1 and (cls or not class_name):
        full_name = f"sage_skewcodes.{owners.pop().__name__}.{method}"
        return env.domains["py"].resolve_xref(env, node["refdoc"], app.builder, "obj", full_name, node, text)
    is_in_signature = "refexplicit" not in node
    return text if is_in_signature or hasattr(builtins, target) or target.startswith("sage.") else None


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", write_pages)
    app.connect("source-read", add_contents)
    app.connect("missing-reference", resolve_reference)
