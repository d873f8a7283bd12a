"""Guessing the code page of text that is not Unicode."""

from charset_normalizer import from_bytes


def guess_code_page(data: bytes) -> str:
    best = from_bytes(data[:100_000]).best()
    return best.encoding if best else "latin-1"
