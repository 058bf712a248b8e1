"""Text as people type it, made into text as the dictionary spells it."""

import re
import unicodedata

from fst import NoOutputError

_INVISIBLE = "\u200b-\u200d\u2060\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef"
_VOICING = "\u3099\u309a\uff9e\uff9f"
_NARROW = "\uff61-\uff9d"
_UNTIDY = re.compile(f"[{_INVISIBLE}{_VOICING}{_NARROW}]")
_UNTIDY_STRETCH = re.compile(f"(?s)^[{_INVISIBLE}]*.{_UNTIDY.pattern}*|.{_UNTIDY.pattern}+")
_CLUSTER = re.compile(
    f"(?s)[{_INVISIBLE}]*[^{_INVISIBLE}][{_INVISIBLE}{_VOICING}]*|[{_INVISIBLE}]+"
)
_DROP_INVISIBLE = re.compile(f"[{_INVISIBLE}]")


def clean(text: str) -> tuple[str, list[int] | None]:
    """The tidy text, and if that differs, where each of its offsets lies in the text as typed.

    Half-width kana are widened, voicing marks joined to their kana, and variation selectors and
    joiners counted with the character before them.
    """
    if not _UNTIDY.search(text):
        return text, None
    pieces: list[str] = []
    offsets: list[int] = []
    done = 0
    for stretch in _UNTIDY_STRETCH.finditer(text):
        pieces.append(text[done : stretch.start()])
        offsets += range(done, stretch.start())
        for cluster in _CLUSTER.finditer(text, *stretch.span()):
            offsets.append(cluster.start())
            pieces.append(_tidy(cluster[0]) if _UNTIDY.search(cluster[0]) else cluster[0])
        done = stretch.end()
    offsets += range(done, len(text) + 1)
    return "".join(pieces) + text[done:], offsets


def clean_tagged(text: str) -> str:
    """`書く＋pst`, as a Japanese keyboard may give it, is `書く+PST`."""
    if "\t" in text.strip():
        raise NoOutputError("expected lemma+TAG; for lemma<TAB>features, give --unimorph")
    lemma, plus, tags = text.strip().replace("＋", "+").partition("+")
    return lemma + plus + unicodedata.normalize("NFKC", tags).upper()


def _tidy(cluster: str) -> str:
    visible = _DROP_INVISIBLE.sub("", cluster)[:2] or cluster
    is_kana = "ぁ" <= visible[0] <= "ヿ" or "\uff61" <= visible[0] <= "\uff9d"
    return unicodedata.normalize("NFKC", visible)[0] if is_kana else visible[0]
