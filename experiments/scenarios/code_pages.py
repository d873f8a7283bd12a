"""Guessing the code page of text that is not Unicode."""

import re

from charset_normalizer import from_bytes

_OTHER_SCRIPTS = [
    "cp932",
    "euc_jp",
    "gb18030",
    "cp949",
    "big5",
    "cp1251",
    "koi8_r",
    "cp1253",
    "cp1255",
    "cp1256",
]
_WESTERN = ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åæøäöé")
# Each Latin code page with the alphabets it serves, the commonest first.
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_SIGNS = "\xa0–—’‘“”„€£°²³…×·"


def guess_code_page(data: bytes) -> str:
    """A table is mostly digits, which mislead a general detector: only words with other bytes count."""
    words = list(dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][@-\xff]*", data[:2_000_000])))[:2000]
    if _is_mostly_utf8(b" ".join(words)):
        return "utf-8"
    long_runs = sum(
        bool(re.search(rb"([\x80-\xff].?){3}|^[\x80-\xff].[\x80-\xff].$", word)) and _mostly_high(word)
        for word in words
    )
    if long_runs > len(words) / 2:
        match = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS, threshold=1).best()
        if match and _decodes(data, match.encoding):
            return match.encoding
    sample = b" ".join(words)
    usable = [name for name in _LATIN if _decodes(data, name)]
    return max(usable, key=lambda name: _familiar(sample.decode(name).lower(), _LATIN[name]))


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    # Asian code pages are often valid UTF-8 by chance, but seldom for accented Latin letters.
    return len(re.findall("[À-ž]", text)) >= bad or len(re.findall("[^\0-\x7f]", text)) >= 6 * bad


def _mostly_high(word: bytes) -> bool:
    return 2 * sum(byte >= 0x80 for byte in word) >= len(word)


def _familiar(text: str, alphabets: tuple[str, ...]) -> int:
    """How many of the letters belong to one language. Signs count unless they stand inside a word."""
    signs = len(re.findall(rf"(?<![^\W\d])[{_SIGNS}]|[{_SIGNS}](?![^\W\d])|[’\xa0]", text))
    return signs + max(sum(map(text.count, alphabet)) for alphabet in alphabets)


def _decodes(data: bytes, name: str) -> bool:
    try:
        data.decode(name)
    except UnicodeDecodeError:
        return False
    return True
