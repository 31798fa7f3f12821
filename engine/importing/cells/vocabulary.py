"""The words of headings and the names of months, in the languages that agencies and observers write in."""

import difflib
import re
import unicodedata
from enum import Enum
from functools import lru_cache
from ..common import Cell

_MONTH_NAMES = (
    "january enero janeiro janvier januari januar gennaio",
    "february febrero fevereiro fevrier februari pebruari februar febbraio",
    "march marzo marco mars maret marz maart mrt",
    "april abril avril aprile",
    "may mayo maio mai mei maggio",
    "june junio junho juin juni giugno",
    "july julio julho juillet juli luglio",
    "august agosto aout agustus augustus agt ags agst",
    "september septiembre setiembre setembro septembre settembre",
    "october octubre outubro octobre oktober ottobre",
    "november noviembre novembro novembre nopember",
    "december diciembre dezembro decembre desember dezember dicembre",
)
_NEPALI_MONTHS = (
    r"[bv]ais?h?akha?", r"jy?e(?:sh?)?th?a?", r"aa?sh?aa?[rd]h?a?", r"sh?ra[wv]an|saun", r"bhad(?:ra|au)",
    r"ash?win|asoj", r"ka[rt]tik", r"mang?sh?ir", r"p[oa]?ush?", r"magh", r"(?:f|ph)al?gun", r"chait(?:ra)?",
)  # fmt: skip
_MONTH_BY_PREFIX = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}


# The quantity that a heading names. A flag says something about another column.
Meaning = Enum("Meaning", "RAIN TIPS EVAPORATION FLOW TEMPERATURE LEVEL FLAG OTHER")


def word_pattern(phrases: str) -> re.Pattern[str]:
    """Return a pattern that finds any of these space-separated regexes as whole words. In each, _ means a space."""
    return re.compile(r"\b(?:" + "|".join(phrases.split()).replace("_", " ") + r")\b")


# The first that matches decides: "Rain quality" is a flag, and "Evaporation temperature" is not evaporation.
_MEANINGS = (
    (Meaning.FLAG, word_pattern(
        r"flags? status statut estado quality qualite qualidade calidad cd qc qf qn qualif\w* calificador grado grade "
        r"symbol sym attributes consist[ea]ncia aprobacion approval completeness q_(rr|tx|tn|tg) remarks? comments? "
        r"observaciones keterangan"
    )),
    (Meaning.OTHER, word_pattern(
        r"snow\w* nieve neige humid\w* humedad umidade kelembaban kelembapan wind\w* viento vento angin pressure "
        r"presion pressao pression radia\w+ irradiance insola\w+ sunshine batt\w* volt\w* veloc\w+ vitesse kecepatan "
        r"dew\w* orvalho rocio soil suelo bulb conductiv\w+ turbid\w+ sediment\w* error uncertainty probability "
        r"(rain|rainy|wet|of)_days dias_(de|con|com) jours_de hari_hujan period_over duration duracion duracao duree "
        r"precipitation_(hours|days) of_rd nubosidad cloud\w* brillo heliofania penyinaran "
        r"(water|panel|ptemp)_(temp\w*|c) (skin|apparent|(sea|land)_surface)_temp\w* temp\w*_range"
    )),
    (Meaning.TEMPERATURE, word_pattern(
        r"temp tmp temperatur\w* temp(max|min|med)\w* suhu t(max|min|mean|avg|med|moy)\w* tmm[nx] air_t[cf]? "
        r"^t_2_m(_(max|min|mean))?$"
    )),
    (Meaning.EVAPORATION, word_pattern(
        r"evap\w* evp pev pet etp eto et_0 et_o penguapan piche verdunstung pan_a penman"
    )),
    (Meaning.RAIN, word_pattern(
        r"rain rainfall raingauge precip\w* prcp prec prc prectot\w* pcp ppt lluvias? chuvas? pluies? "
        r"pluvio\w* hujan niederschlag\w* neerslag pioggia осадки"
    )),
    (Meaning.FLOW, word_pattern(
        r"flows? streamflow inflow discharges? caudal(es)? vazao vazoes debits? descargas? gastos? abfluss durchfluss "
        r"portata aliran q(obs|med|mean|mj|jm|m|j|ls) расход"
    )),
    (Meaning.LEVEL, word_pattern(
        r"levels? stage staff height nivel(es)? niveis niveau cotas? cote hauteur tma muka_air tinggi altura escala "
        r"regua limnimetr\w+ tirante wasserstand pegel wl"
    )),
    (Meaning.TIPS, word_pattern(
        r"tips? tipping counts? counter events? pulses? pulsos? basculad\w+ basculements? vuelcos?"
    )),
)  # fmt: skip

# Letters and words that mean this only when they are all of a heading, apart from a number, a unit or a statistic.
_SYMBOLS = (
    (Meaning.RAIN, word_pattern(r"p pp pr rr rs rsk ch rf tp ptot pre")),
    (Meaning.EVAPORATION, word_pattern(r"e et ev pe ep eo epan pan")),
    (Meaning.FLOW, word_pattern(r"q runoff")),
    (Meaning.TEMPERATURE, word_pattern(r"t tx tn tm tg ta tas tmk txk tnk tair")),
    (Meaning.LEVEL, word_pattern(r"h gh depth profundidad head")),
    (Meaning.OTHER, word_pattern(
        r"no n nr nro num number numero id index record rec code codigo kode lat\w* lon lng long longitude? alt alti "
        r"altitude? elev elevation elevacion width ancho largura area section rh hr ss ws wd ff ddd eor week semana"
    )),
)  # fmt: skip

MINIMUM = word_pattern(r"(t|temp|q)?min(im\w+)? tn tnk tmmn mn_2_t low lowest")
MAXIMUM = word_pattern(r"(t|temp|q)?(max(im\w+)?|maks\w*) tx txk tmmx mx_2_t high highest peak")
MEAN = word_pattern(r"t?(mean|avg|med|moy) average medi[ao]s? moyenn?e? promedio prom rata rerata tm tg tmk")
TOTAL = word_pattern(r"total\w* tot sum suma soma somme jumlah jml annual anual annuel\w* tahunan")
SUMMARY = re.compile("|".join(pattern.pattern for pattern in (MINIMUM, MAXIMUM, MEAN, TOTAL, word_pattern("subtotal"))))
NORMALS = word_pattern(r"normals? norma[il]e?s climatolog\w+_(mean|average)s? long_term multi_?an+ual\w*")
UNIT_WORDS = word_pattern(r"units? unidad(es)? unidade unite satuan uom unit_of_measure(ment)?")
RUNNING = word_pattern(
    r"cum cumul\w* ac?cum\w* running kumulatif akumulasi counter today since so_far to_date hoy hoje"
)
_LATITUDE, _LONGITUDE = r"lat latitude? lintang northing y", r"lon lng long longitude? bujur easting x"
COORDINATES = word_pattern(_LATITUDE), word_pattern(_LONGITUDE)
_SYMBOL_QUALIFIERS = word_pattern(r"\d+ mm cm in inch\w* m s l ls ft cfs c f deg day d dia daily diari[ao] obs value")
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|\d+")
_CAMEL_CASE_JOINT = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")  # between the words of RainTotal
FROM_BRACKET = re.compile(r"[(\[].*")  # (mm) daily, in Rain (mm) daily
_NOT_A_WATER_LEVEL = re.compile(r"sea level|nivel d[eo]l? mar|niveau de la mer|tinggi (dari|tempat)|nivel (de )?cons")
_MIN_SPELLING_SIMILARITY = 0.8


@lru_cache(maxsize=1 << 14)
def fold(text: str) -> str:
    """Return the text in lower case, without accents, and with ³ as 3."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("˚", "°"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold().strip()


@lru_cache(maxsize=1 << 14)
def plain_words(text: str) -> str:
    """Return the words and numbers, unaccented, in lower case and spaced: "chuva 01 status" for "Chuva01Status"."""
    return " ".join(_WORD_OR_NUMBER.findall(fold(_CAMEL_CASE_JOINT.sub(" ", text))))


def parse_month_name(cell: Cell) -> int | None:
    """Return the month, from 1 to 12, that a cell names in full or in short, or None."""
    return _MONTH_BY_PREFIX.get(fold(cell).rstrip(".")) if isinstance(cell, str) and 2 < len(cell) < 20 else None


def nepali_month(word: str) -> int | None:
    """Return the month of Nepal's calendar, from 1 to 12, that a word in lower case names, or None."""
    return next((month for month, names in enumerate(_NEPALI_MONTHS, 1) if re.fullmatch(names, word)), None)


def misspelt_month(cell: Cell) -> int | None:
    """Return the month, from 1 to 12, whose name a cell nearly spells, or None."""
    if not isinstance(cell, str) or len(cell) <= 3:
        return None
    names = [name for name in _MONTH_BY_PREFIX if len(name) > 3]
    close = difflib.get_close_matches(fold(cell), names, n=1, cutoff=_MIN_SPELLING_SIMILARITY)
    return _MONTH_BY_PREFIX[close[0]] if close and not SUMMARY.search(plain_words(cell)) else None  # such as "Anual"


def heading_meaning(heading: str) -> Meaning | None:
    """Return the quantity that a heading names, or None. Of several lines, the lowest that names one decides."""
    for line in reversed(heading.split("\n")):
        texts = plain_words(FROM_BRACKET.sub("", line)), plain_words(line)  # what is in brackets counts last
        named = (meaning for text in texts for meaning, pattern in _MEANINGS if pattern.search(text))
        if meaning := next(named, None) or _symbol_meaning(line):
            return meaning
    return None


def _symbol_meaning(line: str) -> Meaning | None:
    """Return the quantity of a heading that is only a symbol with qualifiers, such as "Q max (L/s)", or None."""
    words = plain_words(line[:1] + FROM_BRACKET.sub("", line[1:]))
    first, _space, rest = words.partition(" ")
    for pattern in (_SYMBOL_QUALIFIERS, MINIMUM, MAXIMUM, MEAN, TOTAL):
        rest = pattern.sub("", rest)
    return None if rest.strip() else next((meaning for meaning, pattern in _SYMBOLS if pattern.fullmatch(first)), None)


def title_meanings(text: str) -> set[Meaning]:
    """Return which of temperature, evaporation, rain, flow and water level a title mentions."""
    words = _NOT_A_WATER_LEVEL.sub("", plain_words(text))
    mentioned = {meaning for meaning, pattern in _MEANINGS if pattern.search(words)}
    return mentioned - {Meaning.FLAG, Meaning.OTHER, Meaning.TIPS}
