"""Khalkha Cyrillic spelling, one process at a time, in the order in which they apply.

In the examples + is the boundary before a suffix and | the same after a verb stem. Capitals are
the unsettled sounds of suffixes.tsv.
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
    JOIN,
    LIKE,
    QUOTABLE,
    QUOTE,
    SMALL,
    SOUNDS,
    VERB_JOIN,
    letters,
)
from .morphotactics import underlying_forms

A, B, C, D, E, J, M, N, P, Q, R, U, V, W, Y, Z = SOUNDS.values()

FLAG = FLAGS.any()
BOUNDARY = one_of([JOIN, VERB_JOIN])
# From the last letter of a stem to the first of its suffix.
EDGE = FLAG.star + BOUNDARY
UNSEEN = (FLAG | BOUNDARY).star

SHORT = letters("аэоө") | A | V
IOTATED = letters("яеёю")
VOWEL = SHORT | IOTATED | letters("иуүый") | U | Y
# A sonorant needs a vowel on one side; an obstruent may do without one after a sonorant.
SONORANT = letters("мнглбвр")
OBSTRUENT = letters("дтжзсшцчхкфпщ")
CONSONANT = SONORANT | OBSTRUENT
HUSHING = letters("жчш")
SIGN = letters("ьъ")

LONG = either(
    VOWEL + (SHORT | one_of("уүй") | U),
    letters("ыуүю"),
    one_of("оеэ") + FLAGS["loan"],
)
LONG_SUFFIX = one_of([A + A, U + U])
# What leaves a word's harmony as it is.
NEUTRAL = CONSONANT | SIGN | letters("иейю") | one_of(" ") | BOUNDARY | SOUNDS.any()
NEUTRAL |= FLAG - FLAGS.any("front back round")
BACK = (letters("аяуоё") | FLAGS.any("back round")) + (NEUTRAL | "ы").star

# Consonants that can stand with no vowel after them: a lone one, or a pair that ends a syllable.
# н keeps its vowel, and so does г in a back word, since the vowel tells how they sound.
LONE = either(
    VOWEL + UNSEEN + (CONSONANT - letters("нг")),
    letters("эөүие") + letters("й").ques + UNSEEN + "г",
)
CODA = either(
    LONE,
    VOWEL + UNSEEN + SONORANT + SIGN.ques + UNSEEN + OBSTRUENT,
    VOWEL + UNSEEN + (SONORANT + SIGN.ques).ques + one_of("сх") + UNSEEN + one_of("тч"),
)
# After a verb stem: a suffix that starts a syllable of its own, or the bare imperative.
SYLLABLE = either((CONSONANT | J | B) + VOWEL, "ъ", END, JOIN)
# -ж and -цгаа, which can lean on a sonorant only.
LEANING = text(J) + (END | JOIN | " ") | "цг"


def cyrillic_suffixes() -> Pattern:
    """Write the suffixes out, and take -х off a verb: бичих PST → бичи|сAн."""
    word = letters(SMALL) + one_of(SMALL).star
    stem = word + (one_of("- ") + word).star
    return underlying_forms(stem, one_of(QUOTABLE).plus, text("х"), "cyrillic")


def plural_n() -> Stage:
    """The plural has н after a long vowel or an unstable н: далай+PUUд → далай+нUUд."""
    return compose(
        rewrite(replace(P, "н"), after=(LONG | FLAGS["n"]) + EDGE),
        rewrite(delete(P)),
    )


def old_plurals() -> Stage:
    """-д, -с and -чууд replace a final н: малчин+Zд → малчи+д."""
    return compose(
        rewrite(delete("н"), after=VOWEL, before=EDGE + Z),
        rewrite(delete(Z)),
    )


def unstable_n() -> Stage:
    """Some stems regain an н in the genitive, dative and ablative: морь+MD → морь+нD."""
    return compose(
        rewrite(replace(M, "н"), after=FLAGS["n"] + JOIN),
        rewrite(replace(N, "н"), after=FLAGS.any("n n-gen") + JOIN),
        rewrite(delete(one_of([M, N]) | FLAGS.any("n n-gen"))),
    )


def genitive() -> Stage:
    """The genitive is -ы after н and -н after й: хаан+Yн → хаан+Y, далай+Yн → далай+н."""
    plain_edge = (FLAG - FLAGS["g"]).star + JOIN
    return compose(
        rewrite(delete("н"), after="н" + plain_edge.ques + Y),
        rewrite(delete(Y), after="й" + EDGE, before="н"),
    )


def accusative() -> Stage:
    """The accusative is -г after a long vowel or an unstable г: хүү+Yг → хүү+г."""
    return rewrite(delete(Y), after=(LONG | FLAGS["g"]) + EDGE, before="г")


def causative() -> Stage:
    """The causative is -лга after a long vowel, and otherwise -уул: суу|C → суу|лгA."""
    return compose(
        rewrite(replace(C, "лг" + A), after=LONG + EDGE),
        rewrite(replace(C, U + U + "л" + A)),
    )


def connecting_g() -> Stage:
    """г parts two long vowels, and some stems in н regain it: хүү+Yн → хүү+гYн, сан → сан+гYн."""
    return compose(
        rewrite(insert("г"), after=(LONG | FLAGS["g"]) + EDGE, before=LONG_SUFFIX | Y),
        rewrite(delete(FLAGS["g"])),
    )


def dative() -> Stage:
    """The dative is -т after г, р, a lone с, and в in a longer word: гэр+D → гэр+т."""
    hard = either(
        letters("грбкпф"),
        VOWEL + text(JOIN).ques + "с",
        VOWEL + (CONSONANT | SIGN).plus + VOWEL.plus + "в",
    )
    unflagged = (FLAG - FLAGS["d"]).star
    return compose(
        rewrite(replace(D, "т"), after=(hard + unflagged | FLAGS["t"]) + JOIN),
        rewrite(replace(D, "д") | delete(FLAGS.any("d t"))),
    )


def connecting_vowel() -> Stage:
    """A consonant that cannot end the syllable gets a vowel: хот+д → хот+Vд, ус+нд → ус+Vнд."""
    closed = END | BOUNDARY | " "
    no_vowel = END | BOUNDARY + (END | CONSONANT | one_of([" ", JOIN, Q, R]))
    return compose(
        rewrite(insert(V), after=CONSONANT + EDGE, before="н" + (closed | "д")),
        rewrite(insert(V), after=OBSTRUENT + FLAG.star + JOIN, before=one_of("дсх") + no_vowel),
        rewrite(
            insert(V), after=letters("дтжзшцч") + FLAG.star + JOIN, before=one_of("тч") + closed
        ),
    )


def hidden_vowel() -> Stage:
    """A verb stem's last cluster opens before a consonant: амра|сAн → амVра|сAн."""
    between = SIGN.ques + UNSEEN
    vowel = (SHORT | "и") + (FLAG - FLAGS["stable"]).star + VERB_JOIN
    any_suffix, syllable = vowel + (SYLLABLE | LEANING), vowel + SYLLABLE
    irregular = CONSONANT + (SHORT | "и") + FLAGS["fleeting"] + EDGE + (SYLLABLE | LEANING)
    return compose(
        rewrite(insert(V), after=CONSONANT + between, before="р" + any_suffix | irregular),
        rewrite(
            insert(V),
            after=OBSTRUENT + between,
            before="л" + any_suffix | one_of("джзсшц") + syllable,
        ),
        rewrite(insert(V), after=letters("дтжзшцч") + between, before=one_of("тчх") + syllable),
    )


def soft_sign() -> Stage:
    """ь and и join the next vowel, and ь is и before н: морь+AAр → мор+иAр, морь+нд → мори+нд."""
    soft = one_of("ьи")
    return compose(
        rewrite(replace("и", A), after=HUSHING, before=FLAG.star + VERB_JOIN + LONG_SUFFIX),
        rewrite(
            delete(soft) + EDGE + (replace(A, "и") + A | replace(U, "и") + U | replace(Y, "ий")),
            after=CONSONANT,
        ),
        rewrite(replace("ь", "и"), before=EDGE + "н"),
        rewrite(replace("ь", "и"), after=OBSTRUENT, before=EDGE + one_of("дтч")),
    )


def iotated_vowels() -> Stage:
    """я, е and ё count as the first half of a long vowel: үе+AAр → үе+Aр."""
    return rewrite(delete(A) + A | delete(U) + U, after=IOTATED + EDGE)


def genitive_vowel() -> Stage:
    """ы is written ий after ж, ч, ш, г and к, even in a back word: багш+Yн → багш+ийн."""
    return rewrite(replace(Y, "ий"), after=letters("жчшщгк") + EDGE.ques)


def vowel_after_hushing() -> Stage:
    """A connecting vowel is и after ж, ч and ш: багш+Vд → багш+ид."""
    return rewrite(replace(V, "и"), after=HUSHING + UNSEEN)


def question_particle() -> Stage:
    """The question particle starts with ю after a long vowel: далай+ QU → далай+ юU."""
    return compose(
        rewrite(replace(Q, "ю"), after=LONG + UNSEEN + " "),
        rewrite(replace(Q, U)),
    )


def stem_vowel() -> Stage:
    """A verb's vowel drops where the consonants can do without it: ава|сан → ав|сан.

    It stays between a cluster and -на (алдана), and between an obstruent and -ж (бодож).
    """
    edge = FLAG.star + VERB_JOIN
    na = "н" + VOWEL
    return compose(
        _drop_vowel(after=CODA, before=edge + (SYLLABLE - na | "чх")),
        _drop_vowel(after=LONE, before=edge + (text("ч") + (END | JOIN) | na)),
        rewrite(delete(SHORT), after=LONE @ _ending_in(SONORANT), before=edge + LEANING),
    )


def soft_stem() -> Stage:
    """A verb's и after a lone sonorant is ь, unless a sonorant follows: бари|сан → барь|сан."""
    edge = FLAG.star + VERB_JOIN
    soften = replace("и", "ь")
    return compose(
        rewrite(soften, after=VOWEL + SONORANT, before=edge + (OBSTRUENT + VOWEL | J | "цг")),
        rewrite(soften, after=VOWEL + CONSONANT, before=edge + either("ъ", END, JOIN)),
    )


def converb() -> Stage:
    """-ж is -ч after р in a longer stem, and after a few short ones: амар|J → амар|ч."""
    longer = VOWEL + (CONSONANT | SIGN).plus + VOWEL.plus | VOWEL + VOWEL
    unflagged = (FLAG - FLAGS["zh"]).star
    return compose(
        rewrite(replace(J, "ч"), after=(longer + "р" + unflagged | FLAGS["ch"]) + VERB_JOIN),
        rewrite(replace(J, "ж") | delete(FLAGS.any("ch zh"))),
    )


def labial() -> Stage:
    """в is б after л, м and в, and in the particle вэ after м, н and в: яв|Bал → яв|бал."""
    return compose(
        rewrite(replace(B, "б"), after=one_of("лмвн") + EDGE),
        rewrite(replace(W, "б"), after=letters("мнв") + text("ь").ques + UNSEEN + " "),
        rewrite(replace(one_of([B, W]), "в")),
    )


def directive() -> Stage:
    """руу is луу after р: гэр+ Rүү → гэр+ лүү."""
    return compose(
        rewrite(replace(R, "л"), after="р" + text("ь").ques + UNSEEN + " "),
        rewrite(replace(R, "р")),
    )


def fleeting_vowel() -> Stage:
    """The last short vowel drops before a vowel: ажил+аар → ажл+аар.

    It stays where the consonants before it need it (төгрөгийн), before the -х of a participle
    (явахад), and in names and loanwords, whose flag stands in the way.
    """
    consonant = text(JOIN).ques + CONSONANT | VERB_JOIN + (CONSONANT - "х")
    before = consonant + FLAGS.any("front back round").ques + JOIN + VOWEL
    return compose(
        rewrite(delete(FLAGS["fleeting"])),
        _drop_vowel(after=CODA, before=before, between=(FLAG.star + JOIN).ques),
    )


def rounding_harmony() -> Stage:
    """о and ө round the vowels after them, until у or ү comes: хот+AAр → хот+оор."""
    open_vowel = one_of([A, V])
    passes = (NEUTRAL - U | "ы").star
    # эй is how өй is written, and a word that starts with е starts with the sound of ө.
    after_oe = (letters("ө") | START + letters("е") | LIKE + "е") + (passes + "эй").star + passes
    return compose(
        rewrite(
            replace(open_vowel, "о") | replace(E, "ё"),
            after=(letters("оё") | FLAGS["round"]) + passes,
        ),
        rewrite(replace(A + "й", "эй"), after=after_oe),
        rewrite(replace(open_vowel, "ө"), after=after_oe),
    )


def backness_harmony() -> Stage:
    """A suffix is back or front as the last vowel other than и or е: гэр+AAс → гэр+ээс."""
    return compose(
        rewrite(mapping({A: "а", V: "а", U: "у", Y: "ы", E: "я"}), after=BACK),
        rewrite(mapping({A: "э", V: "э", U: "ү", Y: "ий", E: "е"})),
    )


def vowel_before_vowel() -> Stage:
    """A short final vowel gives way to a long one: арга+аар → арг+аар."""
    return rewrite(delete(SHORT), after=CONSONANT, before=EDGE + VOWEL)


def separating_sign() -> Stage:
    """ъ is ь before е, and is written only after a consonant: ир|ъе → ир|ье, хий|ъе → хий|е."""
    return compose(
        rewrite(delete("ъ"), after=(VOWEL | SIGN) + EDGE),
        rewrite(replace("ъ", "ь"), after=VERB_JOIN, before="е"),
    )


def hyphen() -> Stage:
    """A figure or an abbreviation takes a hyphen and its model's suffix: 5 тав+анд → 5-нд."""
    model = LIKE + (one_of(SMALL) | FLAG).star
    return compose(
        rewrite(delete(SHORT | "и"), after=model + JOIN, before=one_of("нд")),
        rewrite(insert("-"), after=model + JOIN, before=one_of(SMALL)),
        rewrite(delete(model), before=END | JOIN),
    )


def boundaries() -> Stage:
    """Boundaries and flags are not written."""
    return rewrite(delete(BOUNDARY | FLAG | QUOTE))


def _drop_vowel(after: Pattern, before: Pattern, between: Pattern | str = "") -> Stage:
    """и is an ordinary short vowel only after ж, ч and ш. Elsewhere it marks a soft consonant."""
    return compose(
        rewrite(delete(SHORT), after=after + between, before=before),
        rewrite(delete("и"), after=after @ _ending_in(HUSHING) + between, before=before),
    )


def _ending_in(last: Pattern) -> Pattern:
    return (VOWEL | CONSONANT | SIGN | FLAG | BOUNDARY).star + last


def cyrillic_spelling() -> Stage:
    """From a lemma with its flags, class and suffixes to the word in Cyrillic."""
    syllables = compose(
        cyrillic_suffixes,
        plural_n,
        old_plurals,
        unstable_n,
        genitive,
        accusative,
        causative,
        connecting_g,
        dative,
        connecting_vowel,
        hidden_vowel,
        question_particle,
        soft_sign,
        iotated_vowels,
        genitive_vowel,
        vowel_after_hushing,
        stem_vowel,
        soft_stem,
        converb,
        labial,
        directive,
        fleeting_vowel,
    )
    # Harmony makes everything four times as large, so it comes as late as it can.
    vowels = compose(
        rounding_harmony, backness_harmony, vowel_before_vowel, separating_sign, hyphen, boundaries
    )
    return compose(syllables, vowels)
