"""Turns formulas into MathML when the site is built: a reader needs no network, and a faulty formula is a warning."""

import re

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger
from sphinx.writers.html5 import HTML5Translator

SAGE_MACROS = {
    "Bold": r"\mathbf{#1}",
    "CC": r"\mathbf{C}",
    "GF": r"\mathbf{F}_{#1}",
    "NN": r"\mathbf{N}",
    "QQ": r"\mathbf{Q}",
    "RR": r"\mathbf{R}",
    "ZZ": r"\mathbf{Z}",
    "Zmod": r"\mathbf{Z}/#1\mathbf{Z}",
    "textnormal": r"\text{#1}",
}
# A notebook's output defines the macros that it uses, some of them twice, which only MathJax forgives.
DEFINITION = re.compile(rf"\\newcommand\{{\\(?:{'|'.join(SAGE_MACROS)})\}}(?:\[\d\])?\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}}")
CONVERTER = LatexToMathML(macros=SAGE_MACROS, fancy_error=False, allow_unreliable_rendering=True)


def mathml(node: nodes.Element, is_block: bool) -> str:
    try:
        return CONVERTER.convert_with_local_state(DEFINITION.sub("", node.astext()), displaystyle=is_block)
    except LatexError as error:
        getLogger(__name__).warning("faulty formula %r: %s", node.astext(), error, location=node)
        return ""


def visit_inline(translator: HTML5Translator, node: nodes.math) -> None:
    translator.body.append(mathml(node, is_block=False))
    raise nodes.SkipNode


def visit_block(translator: HTML5Translator, node: nodes.math_block) -> None:
    translator.body.append(f"{translator.starttag(node, 'div', CLASS='math')}{mathml(node, is_block=True)}</div>\n")
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (visit_inline, None), (visit_block, None))
