"""A guess at a legacy code page.

charset-normalizer needs running text, and a roster has three accents in it. So the usual code pages
are first tried on whether they spell words, and the library gets what none of them explains.
"""

import re

from charset_normalizer import from_bytes

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
# What a student's units and a word processor add to a word.
_SIGNS = re.compile(r"(?<![A-Za-z]{3})[²³](?![a-z]{2})|[°º·×÷µ±½¼¾–—‘’“”\xa0]")
_LATIN = r"(?=.*[A-Za-z]|.$)[A-Za-zÀ-ÖØ-öø-ž]+"
#: In the order that settles a tie.
_SPELLINGS = {
    "cp1252": re.compile(_LATIN),
    "cp1250": re.compile(_LATIN),
    "mac_roman": re.compile(_LATIN),
    "cp1251": re.compile("[А-яЁёЄІЇҐєіїґ]+"),
    "cp949": re.compile("[가-힣]+"),
    "gbk": re.compile("[一-鿿]+"),
    "cp932": re.compile("[ぁ-ヿ一-鿿々\u3000]+"),
    "cp950": re.compile("[一-鿿]+"),
}
# Nearly any two bytes are some rare character in these. The everyday ones have both bytes high.
_EVERYDAY = ("cp949", "gbk")


def _is_word(word: str, code_page: str) -> bool:
    letters = _SIGNS.sub("", word)
    if letters.isascii():
        return True
    if not _SPELLINGS[code_page].fullmatch(letters):
        return False
    if code_page in _EVERYDAY and min(letters.encode(code_page)) < 0xA1:
        return False
    return letters.isupper() or not any(c.isupper() and not c.isascii() for c in letters[1:])


def _share_of_words(sample: bytes, code_page: str) -> float:
    words = [w for w in _WORD.findall(sample.decode(code_page, "replace")) if not w.isascii()]
    return sum(_is_word(word[:80], code_page) for word in words) / max(len(words), 1)


def guess_code_page(sample: bytes) -> str:
    shares = {code_page: _share_of_words(sample, code_page) for code_page in _SPELLINGS}
    best = max(shares, key=shares.__getitem__)
    if shares[best] >= 0.5:
        return best
    others = ["cp1253", "cp1254", "cp1255", "cp1256", "cp874"]
    match = from_bytes(sample, cp_isolation=[*_SPELLINGS, *others]).best()
    return match.encoding if match and match.coherence > 0 else "cp1252"
