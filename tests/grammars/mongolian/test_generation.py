import pytest

import fst
from fst.grammars import mongolian
from fst.testing import declared

# Model-labelled. Each group is one process, with the cases where it must not apply.
CYRILLIC = """
ном+ACC номыг; гэр+ABL гэрээс; хот+INS хотоор; хөл+COM хөлтэй; нуур+ABL нуураас
хот+PL+ABL хотуудаас; ес+ATTR есөн; ном+PRIV+INS номгүйгээр
ажил+INS ажлаар; өвөл+GEN өвлийн; бичиг+GEN бичгийн; ажил+COM ажилтай; цамхаг+GEN цамхгийн
төгрөг+GEN төгрөгийн; санал+GEN саналын; шугам+GEN шугамын; Хятад+GEN Хятадын
хүү+GEN хүүгийн; хүү+ACC хүүг; далай+GEN далайн; далай+INS далайгаар; арга+GEN аргын
морь+GEN морины; ус+DAT усанд; хуудас+GEN хуудасны; хуудас+DAT хуудсанд; ус+ACC усыг
байшин+GEN байшингийн; байшин+ACC байшинг; хаан+GEN хааны; мод+ATTR модон; ном+ATTR ном
сургууль+ABL сургуулиас; сургууль+GEN сургуулийн; анги+INS ангиар; үе+INS үеэр
гар+DAT гарт; ном+DAT номд; хот+DAT хотод; багш+DAT багшид; улс+DAT улсад; нэр+DAT нэрд
гэр+DAT+REFL гэртээ; хот+DAT+REFL хотдоо; объект+DAT+REFL объектдоо; ном+GEN+REFL номынхоо
аав+GEN+DAT аавынд; гэр+DIR гэр лүү; ном+DIR ном руу; ном+POSS.3 ном нь
багш+PL+GEN багш нарын; сурагч+PL+GEN сурагчдын; малчин+PL малчид; хүн+PL+DAT хүмүүст
би+DAT надад; би+GEN миний; энэ+ACC үүнийг; тэр+INS түүгээр; бид+ABL биднээс
систем+GEN системийн; кино+ACC киног; театр+DAT театрт; клуб+DAT клубт
ШУА+GEN ШУА-ийн; АНУ+GEN АНУ-ын; 2019+DAT 2019-нд; 3+ORD 3-р; 20+INS 20-иор; NASA+GEN NASA-гийн
гурав+ORD гуравдугаар; гурав+ATTR гурван; хоёр+COLL хоёул
явах явах; явах+IMP яв; явах+COND явбал; бичих+COND бичвэл; бичих+CAUS+PST бичүүлсэн
суух+CAUS суулгах; гарах+CAUS+PST гаргасан; уух+CVB.PFV уугаад; гэх+CVB.PFV гээд
авах+CVB.IPFV авч; орох+CVB.IPFV орж; бодох+CVB.IPFV бодож; амрах+CVB.IPFV амарч
бодох+NPST бодно; алдах+NPST алдана; унших+PST уншсан; унших+NPST уншина; санах+PST санасан
эхлэх+PST эхэлсэн; өөрчлөх+PST өөрчилсөн; ажиллах+PST ажилласан; алтдах+CVB.IPFV алтдаж
барих+CVB.PFV бариад; ярих+PST ярьсан; барих+NPST барина; цохих+PST цохисон; хаях+IPFV хаяа
явах+VOL явъя; ирэх+VOL ирье; хийх+VOL хийе; орох+VOL оръё; ахих+VOL ахья
харах+PST+NEG хараагүй; явах+NPST+NEG явахгүй; явах+FUT+DAT явахад; явах+FUT+DAT+REFL явахдаа
явах+GEN явахын
авах+PST+ACC авсныг; гэх+HAB+ACC гэдгийг; өгөх+IMP.POL өгөөрэй; явах+COMPL+PST явчихсан
байх+NPST+Q байна уу; ирэх+NPST+NEG+Q ирэхгүй юү; хэн+Q.WH хэн бэ; юу+Q.WH юу вэ
"""
ROMANISED = """
nom+GEN nom-un; qaγan+GEN qaγan-u; aq-a+GEN aq-a-yin; aq-a+ACC aq-a-yi; ger+ABL ger-eče
ger+DAT ger-tü; nom+DAT nom-du; γar+INS γar-iyar; aq-a+INS aq-a-bar; ger+DAT+REFL ger-tegen
usu+GEN usun-u; sanaγ-a+DAT sanaγan-du; nom+PL nom-ud; nom+PRIV nom ügei
abqu+PST abuγsan; ögkü+CVB.IPFV ögčü; irekü+CVB.IPFV ireǰü; irekü+IPFV irege; abqu+NPST abun-a
"""


def pairs(table):
    items = table.strip().replace("\n", "; ").split("; ")
    return [tuple(item.split(" ", 1)) for item in items]


def generated(text, *args, **options):
    return mongolian.generate(text, *args, **options).outputs[0].text


@pytest.mark.parametrize("check", declared("mongolian"), ids=str)
def test_declared(check):
    check.verify()


@pytest.mark.parametrize(("source", "word"), pairs(CYRILLIC) + pairs(ROMANISED))
def test_forms(source, word):
    assert generated(source) == word


@pytest.mark.parametrize(
    ("source", "word"),
    pairs(
        """
    бургалаг+GEN бургалгийн; зулзгалан+GEN зулзгалангийн; мунгаа+DAT мунгаанд
    Замбалаг+GEN Замбалагийн; пенал+GEN пеналын; дүрзлэх+PST дүрзэлсэн""".replace("\n    ", "\n")
    ),
)
def test_rules_work_on_made_up_stems(source, word):
    assert generated(source) == word


def test_the_script_can_be_chosen():
    assert generated("ус+GEN", "latin") == "usun-u"
    assert generated("ᠤᠰᠤ+GEN", "cyrillic") == "усны"
    assert generated("ах+GEN", "traditional", narrow_space=True) == "ᠠᠬ\u180eᠠ\u202fᠶᠢᠨ"


@pytest.mark.parametrize("lemma", ["нoм", "НОМ", "но\ufe0fм", " ном "])
def test_untidy_lemmas(lemma):
    assert generated(f"{lemma}+ACC") == "номыг"


def test_a_guess_is_not_offered_beside_a_known_stem():
    assert [o.text for o in mongolian.generate("морь+GEN", nbest=5).outputs] == ["морины"]


def test_variants_follow_the_usual_form():
    outputs = mongolian.generate("харах+PST+NEG", nbest=5).outputs
    assert [output.text for output in outputs] == ["хараагүй", "харсангүй"]


@pytest.mark.parametrize("script", ["cyrillic", "traditional"])
def test_an_impossible_tag_is_named_with_what_may_come(script):
    with pytest.raises(fst.NoOutputError, match=r"PL cannot come here; what may: .*REFL"):
        generated("ном+ACC+PL", script)


def test_bare_pynini_applies_generate():
    pynini = pytest.importorskip("pynini")
    archive = pynini.Far(str(fst.load("mongolian").path))
    rule = archive["generate"]
    for source, word in [("ном+ACC", "номыг"), ("ᠭᠡᠷ+DAT", "ᠭᠡᠷ\u180eᠲᠦ")]:
        best = pynini.shortestpath(pynini.accep(source, token_type="utf8") @ rule)
        assert best.string("utf8") == word
