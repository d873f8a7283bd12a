"""Markdown with LaTeX, as HTML that is safe to put on a page and needs no script or font to show."""

import html
import re
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

# Layout only: LaTeX's \href, \style and \class would otherwise become attributes too.
_LAYOUT = re.compile(
    r"display(style)?|scriptlevel|math(variant|size|color)|form|fence|separator|stretchy|symmetric|largeop"
    r"|movablelimits|accent(under)?|[lr]space|(min|max)size|width|height|depth|linethickness|notation"
    r"|(column|row)(align|spacing|lines)"
)


def render_markdown(text: str) -> str:
    """`text` as HTML, with tables, and with $...$ and $$...$$ as MathML. HTML in it stays text."""
    # A wide equation scrolls sideways on a phone, so the keyboard must be able to reach it.
    return _parser().render(text).replace('<div class="math block">', '<div class="math block" tabindex="0">')


@cache
def _parser() -> MarkdownIt:
    # With no space inside the dollars and no digit outside them, "$5 or $10" stays money.
    return (
        MarkdownIt("commonmark", {"html": False})
        .enable("table")
        .use(
            dollarmath_plugin,
            allow_labels=False,
            allow_space=False,
            allow_digits=False,
            double_inline=True,
            renderer=_maths,
        )
    )


def _maths(latex: str, options: dict[str, Any]) -> str:
    try:
        tree = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # latex2mathml's errors share no narrower base
        return f'<code class="math-error">{html.escape(latex)}</code>'
    return _serialise(tree)


def _serialise(element: Element) -> str:
    """latex2mathml's own output is unescaped, which would turn \\text{<b>} into a tag."""
    kept = [(name, value) for name, value in element.attrib.items() if _LAYOUT.fullmatch(name)]
    attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in kept)
    text = html.escape(html.unescape(element.text or ""))  # it writes symbols as &#x3B1;
    if element.tag == "mo" and text == "|" and "space=" not in attributes:
        attributes += ' lspace="0" rspace="0"'  # browsers space the bars of |x| as they would a plus sign
    return f"<{element.tag}{attributes}>{text}{''.join(map(_serialise, element))}</{element.tag}>"
