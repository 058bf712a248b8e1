"""Traditional-script spelling, one process at a time. The examples are romanised.

A hyphen is U+180E, which detaches a suffix or a final a or e. The letters q/k and γ/g are one
code point each, so their harmony shows only in romanisation.py and in the font.
"""

from fst.build import (
    END,
    START,
    Pattern,
    Stage,
    compose,
    delete,
    either,
    insert,
    mapping,
    one_of,
    replace,
    rewrite,
    text,
)

from .inventory import (
    FLAGS,
    INITIALS_DOT,
    JOIN,
    LIKE,
    MVS,
    QUOTABLE,
    QUOTE,
    SELECTORS,
    SOUNDS,
    TRADITIONAL,
)
from .morphotactics import underlying_forms
from .romanisation import any_of, script

A, B, C, D, J, M, N, P, U, V, W, Y, Z = (SOUNDS[name] for name in "ABCDJMNPUVWYZ")

LETTER = one_of(TRADITIONAL)
SELECTOR = one_of(SELECTORS)
VOWEL = any_of("a e i o u ö ü ē") | A | U
CONSONANT = LETTER - VOWEL
# The consonants after which a suffix starts with t or č.
HARD = any_of("b γ r s š d t p f ḳ ḵ c č q")
FLAG = FLAGS.any()
# From the last letter of a stem to the first of its suffix.
EDGE = (SELECTOR | FLAG).star + text(JOIN).plus + text(MVS).ques


def traditional_suffixes() -> Pattern:
    """Write the suffixes out, and take -qu off a verb: abqu PST → ab+VγsAn."""
    spelt = one_of(TRADITIONAL + SELECTORS + MVS + " ")
    quoted = one_of(QUOTABLE + TRADITIONAL + INITIALS_DOT)
    return underlying_forms(
        LETTER + spelt.star, quoted.plus, any_of("qu kü"), "traditional", script
    )


def traditional_unstable_n() -> Stage:
    """The unstable n is joined to its stem: usu+N-YUn → usu+n+-YUn."""
    n = insert(script("n") + JOIN)
    return compose(
        rewrite(delete(M) + n, after=FLAGS["n"] + JOIN),
        rewrite(delete(N) + n, after=FLAGS.any("n n-gen") + JOIN),
        rewrite(insert(V), after=FLAGS.any("n n-gen") + JOIN, before=script("n") + JOIN),
        rewrite(delete(one_of([M, N]) | FLAGS.any("n n-gen"))),
    )


def traditional_old_plurals() -> Stage:
    """-d, -s and -čud replace a final n: malčin+ZVd → malči+Vd."""
    return compose(
        rewrite(delete(script("n")), after=VOWEL, before=EDGE + Z),
        rewrite(delete(Z)),
    )


def traditional_causative() -> Stage:
    """The causative is -lγa after what is now a long vowel, else -γul: saγu+C → saγu+lγA."""
    long = either(VOWEL + any_of("γ y") + VOWEL, VOWEL + VOWEL, START + script("ki"))
    return compose(
        rewrite(replace(C, script("lγ") + A), after=long + EDGE),
        rewrite(replace(C, V + script("γ") + U + script("l"))),
    )


def connecting_u() -> Stage:
    """u or ü comes between two consonants: ab+VγsAn → ab+UγsAn. Before b, only b needs it."""
    return compose(
        rewrite(replace(V, U), after=CONSONANT + EDGE),
        rewrite(replace(W, U), after=script("b") + EDGE),
        rewrite(delete(one_of([V, W]))),
    )


def traditional_plural() -> Stage:
    """The plural is -nuγud after a vowel or n, and otherwise -ud: aq-a+-PUd → aq-a+-nUγUd."""
    return compose(
        rewrite(replace(P, script("n") + U + script("γ")), after=(VOWEL | script("n")) + EDGE),
        rewrite(delete(P)),
    )


def genitive_and_accusative() -> Stage:
    """-yin and -yi follow a vowel, -un and -i a consonant, and the genitive after n is -u."""
    return compose(
        rewrite(replace(Y + U, Y + script("i")), after=VOWEL + EDGE),
        rewrite(delete(script("n")), after=script("n") + EDGE + Y + U),
        rewrite(replace(Y, script("y")), after=VOWEL + EDGE),
        rewrite(delete(Y)),
    )


def instrumental_and_reflexive() -> Stage:
    """-bar and -ban follow a vowel, -iyar and -iyan a consonant: γar+-BAr → γar+-iyAr."""
    return compose(
        rewrite(replace(B, script("b")), after=VOWEL + EDGE),
        rewrite(replace(B, script("iy"))),
    )


def hard_consonants() -> Stage:
    """d and ǰ are t and č after b, γ, r, s and d: ger+-DU → ger+-tU, ab+JU → ab+čU."""
    return compose(
        rewrite(mapping({D: script("t"), J: script("č")}), after=HARD + EDGE),
        rewrite(mapping({D: script("d"), J: script("ǰ")})),
    )


def vowel_harmony() -> Stage:
    """Suffixes are back or front as the last vowel but i. A loanword's ü and e are neutral."""
    inside = LETTER | SELECTOR | one_of([MVS, JOIN, A, U])
    neutral = inside - any_of("e ö ü") | " " | FLAG
    loan = (inside.star + FLAGS["loan"]).ques
    back = any_of("a o u") + loan + neutral.star
    return compose(
        rewrite(mapping({A: script("a"), U: script("u")}), after=back),
        rewrite(mapping({A: script("e"), U: script("ü")})),
    )


def quoted_stem() -> Stage:
    """A figure or an abbreviation takes its model's suffix, detached: 5 tabu+n+-u → 5-u."""
    model = LIKE + (LETTER | SELECTOR | FLAG | MVS).star
    unstable = JOIN + any_of("u ü").ques + script("n")
    return compose(
        rewrite(delete(unstable), after=model, before=JOIN),
        rewrite(insert(MVS), after=model + JOIN, before=LETTER),
        rewrite(delete(model), before=END | JOIN),
    )


def final_vowel() -> Stage:
    """A final a or e stands apart only at the end, and never after g: sanaγ-a+n → sanaγa+n."""
    return compose(
        rewrite(delete(MVS), after=LETTER, before=any_of("a e") + FLAG.star + JOIN + LETTER),
        rewrite(delete(MVS), after=script("g"), before=script("e")),
    )


def diphthong() -> Stage:
    """A final i after a vowel is yi once a suffix is joined to it: dalai+či → dalayi+či."""
    return rewrite(
        insert(script("y")),
        after=any_of("a e o u ü"),
        before=script("i") + FLAG.star + JOIN + LETTER,
    )


def traditional_boundaries() -> Stage:
    """Boundaries and flags are not written."""
    return rewrite(delete(FLAG | JOIN | QUOTE))


def traditional_spelling() -> Stage:
    """From a lemma with its flags, class and suffixes to the word in traditional script."""
    return compose(
        traditional_suffixes,
        traditional_unstable_n,
        traditional_old_plurals,
        traditional_causative,
        connecting_u,
        traditional_plural,
        genitive_and_accusative,
        instrumental_and_reflexive,
        hard_consonants,
        vowel_harmony,
        quoted_stem,
        final_vowel,
        diphthong,
        traditional_boundaries,
    )


def narrow_space() -> Stage:
    """Before Unicode 16, U+202F detached a suffix, and U+180E only a final a or e."""
    longer = (LETTER - any_of("a e")) | any_of("a e") + LETTER
    return rewrite(replace(MVS, "\u202f"), before=longer)
