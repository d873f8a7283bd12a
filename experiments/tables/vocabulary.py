"""What the lines around the flows are called, in the languages that statistical offices publish in.

Words are evidence and no more: the accounting identities confirm them, and stand in where none is known.
The patterns see text in lower case, without accents or punctuation.
"""

import re
import unicodedata
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    NOT_MONEY = auto()
    INTERMEDIATE = auto()
    """Total intermediate use."""
    VALUE_ADDED = auto()
    PRIMARY = auto()
    """Wages, taxes, surplus and the other parts of cost."""
    FINAL = auto()
    SUPPLY = auto()
    """Total supply or total use: output, plus imports if the flows include them."""
    OUTPUT = auto()
    IMPORTS = auto()
    TOTAL = auto()


@lru_cache(maxsize=16384)
def fold(text: str) -> str:
    """Lower-case words, without accents, punctuation or the hyphens of a wrapped header."""
    text = re.sub(r"(?<=[^\W\dA-Z])[-\xad] (?=[a-zäöü])|\xad|[⁰¹²³⁴-⁹]", "", text[:400])
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    words = " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", plain).replace("ı", "i")))
    return re.sub(r"(?<=[\u3040-\ud7a3]) (?=[\u3040-\ud7a3])", "", words)


def _any(words: str) -> re.Pattern[str]:
    """A pattern for any of the alternatives in `words`, which may be spread over lines."""
    return re.compile("|".join(part.strip() for part in words.strip().split("\n")))


_TOTAL = (
    r"totals?|totale|totaal|totalt|totaux|tot|sum|summe|suma|summa|insgesamt|zusammen|gesamt|ensemble|"
    r"i alt|yhteensa|ogołem|razem|celkem|spolu|osszesen|toplam|jumlah|итого|всего|συνολο|合計|合计|計|합계|계"
)
_OUTPUT = (
    r"\w*outputs?|production|\w*produktion(?:swerte?|svarde|sværdi)?|produksjon|produksi|^turnover|^sales$|"
    r"produzione|produccion|producao|productie|productia|produkcja|produkce|produkcia|proizvodnja|tuotos|"
    r"kibocsatas|uretim|vbp|выпуск|παραγωγη|\w*生産額|\w*産出額|总产出|总投入|총산출액?|총투입[계액]?"
)
_IMPORTS = (
    r"imports?|importe|importen|importations?|importaciones|importazioni|importacao|importacoes|importuri|"
    r"einfuhr(?:en)?|invoer|tuonti|dovoz|uvoz|ithalat|impor|импорт|εισαγωγεσ|\w*[輸移]入\w*|进口|수입"
)
_VALUE_ADDED = (
    r"value added(?! tax)|added value|\w*wertschopfung|valeur ajoutee|valore aggiunto|"
    r"valor (?:anadido|agregado|adicionado|acrescentado)|"
    r"toegevoegde waarde|foradlingsvarde|arvonlisays|wartosc dodana|"
    r"pridana hodnota|katma deger|добавленная стоимость|\w*付加価値\w*|增加值\w*|부가가치\w*"
)
# The first pattern found in a label decides, so "taxes on production" is not output.
_ROLES = {
    Role.NOT_MONEY: _any(r"""
        \bemployment\b(?! (serv|activ|agenc|plac))|^(?!.*compens).*\bemployees$
        \b(persons|jobs|fte|hours|workers|self employed|emissions?|co2|tonnes|multipliers?)\b
        \b(erwerbstatige|beschaftigte|arbeitnehmer|ocupados|ocupacoes|puestos|empleo|occupati|effectifs)\b
        capital stock|stocks? of|fixed assets|arbeidsvolume|従業者|就業者|number of|previous year"""),
    Role.VALUE_ADDED: _any(rf"\b({_VALUE_ADDED})\b|primary inputs|\bgdp\b"),
    Role.INTERMEDIATE: _any(r"""
        ^(?!.*\bimport(ed|en)\b).*(vorleistung|intermediate (cons|use|input|demand|purch|sales))
        (total|all) intermediate|^intermediates?$|total industry uses|total domestic (consumption|purchases)
        \b(consommations?|emplois|entrees|consumi|costi|impieghi|consumos?|demanda|verbruik) intermedi
        intermediair|промежуточн|posrednie|mezispotreba|valituote
        内生部門計|中間(需要|投入)|中间(使用|投入)|중간(수요|투입)"""),
    Role.PRIMARY: _any(r"""
        \b(^tax|net tax|taxes|subsidies|compensation|wages?|surplus|mixed income|depreciation|profits?)\b
        ^(labou?r|capital)( income| costs?)?$|consumption of fixed|\bcif fob\b|margins|discrepanc
        \bmarge[ms]?\b|margen|spannen|^rest of|purchases (abroad|on the)|non residents
        steuern|abgaben|entgelt|lohne|uberschuss|abschreibung|subvention|\bimpots?\b|remunera|excedent
        salari|\bimpost[eo]|impuesto|redditi|belasting|\blonen\b|beloning|overschot
        雇用者所得|営業余剰|資本減耗|間接税|補助金|劳动者报酬|피용자"""),
    Role.SUPPLY: _any(r"""
        total (?!final)(\w+ )?(supply|uses?|demand|resources)\b|^(supply|uses)( at|$)
        aufkommen|gesamte verwendung|total des (emplois|ressources)$|oferta|demanda total
        risorse|totale (degli )?impieghi$|total (de )?empleos$|totaal (aanbod|gebruik)
        (?<!内)需要合計|総供給|총공급|총수요"""),
    Role.FINAL: _any(r"""
        \bfinal|(?<!of )household(?!s? (as empl|with empl|serv|goods|appl))|\bnpish|\bexport
        capital formation|inventor|valuables|^investments?$|fixed investment|^consumption$|consumption exp
        ^government( cons\w+| spending| purchases| expenditures?)?$|(private|public) consumption
        konsum|letzte verwendung|endnachfrage|investitionen|vorrat|ausfuhr|haushalte|menages|\bfbcf\b
        \bstocks\b|famiglie|esportazion|investiment|scorte|hogares|formacion bruta|existencias|familias
        estoque|uitvoer|huishoudens|consumptie|investeringen|voorraden
        消費支出|資本形成|在庫|輸出|最終需要|最终使用|出口"""),
    Role.OUTPUT: _any(rf"\b({_OUTPUT})\b|total (inputs?|outlays?|costs?|payments|sales)\b|gross inputs?"),
    Role.IMPORTS: _any(rf"\b({_IMPORTS}|imported|importiert\w*|importad[oa]s?|importat[ie]|importes)\b|関税"),
    Role.TOTAL: _any(rf"\b({_TOTAL}|subtotal)\b"),
}
_CODES = {
    Role.NOT_MONEY: _any(r"emp( \w+)?"),
    Role.VALUE_ADDED: _any(r"b ?1 ?g|g?va|valu|va[bp]\w*"),
    Role.INTERMEDIATE: _any(r"p ?2( ?(pp|adj))?|ii fob|ttl int fnl|tot ca"),
    Role.PRIMARY: _any(r"d ?21 ?(x|m d) ?31|d ?29 ?(x|m d) ?39|p51c|b2\w+ ?\w*3\w|txsp?( \w+)*|v00\d"),
    Role.SUPPLY: _any(r"ts( ?[bp]p)?|tu|supbp"),
    Role.FINAL: _any(r"fd|tfu|hfce|ggfc|gfcf|invnt|dpabr|expo?|cons \w+|p3 s1\w*|p51g|f0\d\d\w*"),
    Role.OUTPUT: _any(r"p ?1|go|x"),
    Role.IMPORTS: _any(r"p ?7( \w+)?|impo?"),
}
_QUALIFIERS = re.compile(
    r"\b(at|a|aux?|ai|zu|in|tegen) .*|\b(\d+|gross|domestic|grand|all|less|cif|fob|bp|brutt?[eoa]?|"
    r"value|valor|of|de|des|da|la|du|der|industry|industries|products?|cpa|goods|and|services)\b"
)
_BARE = re.compile(
    rf"(({_TOTAL}) )?({_TOTAL}|{_OUTPUT}|{_IMPORTS}|(value )?added|inputs?|supply|uses?|"
    rf"intermediate( (consumption|uses?|inputs?|demand))?|内生部門計)( ({_TOTAL}))?"
)
OF_WHICH = re.compile(r"(\w+ )?(of which|darunter|dont|di cui|de los cuales|waarvan|うち)")
DOMESTIC = re.compile(
    r"\bdom\b|domesti|inland|interieur|intern[ao]|interior|nacional|binnenland|国産|direct alloc"
)
DERIVED = _any(r"""
    [ck]oe?ff?i[cz]i|leontie|invers[ea]|multipli|requirements|\beffects\b|inducement|\bshares\b|impacto
    係数|逆行列|誘発|系数|계수""")
SUPPLY_TITLE = _any(r"""
    \b(supply|make|sup|aufkommen\w*|ressources|oferta|origen|recursos|risorse|aanbod\w*)\b|供給表|産出表""")
USE_TITLE = _any(r"\b(uses?|verwendung\w*|emplois|usos|destino|utilizacion|impieghi|gebruik\w*)\b|使用表")
DUTIES = _any(r"\b(dut(y|ies)|tariffs?|derechos|droits|zolle?|dazi)\b|関税")
MARGINS = _any(r"\b(margins?|marge[ms]?|margens|margen(es)?|margini)\b|spanne|マージン")


def role_of(labels: Iterable[str]) -> Role | None:
    """What a line is, from its labels. Words outrank codes: in Australia P1 is wages, in Europe output."""
    found = [_roles(label) for label in labels]
    for roles in ([words for words, _ in found], [code for _, code in found]):
        if known := [role for role in roles if role]:
            # The last label is the line's own, and those before it may head a group of lines.
            return next((role for role in reversed(known) if role is not Role.TOTAL), Role.TOTAL)
    return None


@lru_cache(maxsize=16384)
def is_bare_total(label: str) -> bool:
    """Whether a label is "Total", "Output" or the like and no more, which no industry is called."""
    words = _QUALIFIERS.sub("", fold(re.sub(r"\(.*?\)", "", label)))
    return bool(_BARE.fullmatch(" ".join(words.split())))


@lru_cache(maxsize=8192)
def _roles(label: str) -> tuple[Role | None, Role | None]:
    words = re.sub(r"input ?output", "", fold(label))
    return (
        next((role for role, pattern in _ROLES.items() if pattern.search(words)), None),
        next((role for role, pattern in _CODES.items() if pattern.fullmatch(words)), None),
    )
