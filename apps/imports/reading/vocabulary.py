"""The words that spreadsheets use, in English, Finnish, Estonian, Polish and Ukrainian (model-translated).

Alternatives are separated by semicolons. Case, accents and punctuation are ignored when they are matched.
"""

import unicodedata

from apps.core.unit_letters import in_latin_letters

from .cells import fold


def words(text: str) -> frozenset[str]:
    return frozenset(squeeze(word) for word in text.split(";") if word.strip())


def squeeze(text: object) -> str:
    return fold(text).replace(" ", "")


def spoken(code: str) -> str:
    return code.replace("_", " ")


def meanings(**spellings: str) -> dict[str, str]:
    return {
        word: spoken(meaning) for meaning, text in spellings.items() for word in words(f"{meaning};{text}")
    }


HEADINGS = {
    "tag": "instrument tag; tag no; id; instrument; instrument id; tunnus; positio; laitetunnus; tähis; "
    "tunnusnumber; oznaczenie; identyfikator; позначення; ідентифікатор; тег; позиція",
    "name": "description; instrument name; nimi; kuvaus; nimetus; nazwa; opis; назва; найменування",
    "type": "kind; instrument type; device; tyyppi; mittarityyppi; tüüp; liik; typ; rodzaj; тип; вид; "
    "тип ЗВТ",
    "serial_number": "serial; serial no; s/n; sarjanumero; sarjanro; seerianumber; seeria nr; numer seryjny;"
    "nr seryjny; numer fabryczny; nr fabryczny; серійний номер; заводський номер; заводський №",
    "range_min": "min; minimum; range from; qmin; mittausalue min; alaraja; mittausalueen alaraja; "
    "mõõtevahemik min; alampiir; zakres min; zakres od; zakres pomiarowy min; діапазон мін; діапазон від; "
    "нижня межа",
    "range_max": "max; maximum; range to; qmax; mittausalue max; yläraja; mittausalueen yläraja; "
    "mõõtevahemik max; ülempiir; zakres max; zakres maks; zakres do; zakres pomiarowy max; діапазон макс; "
    "діапазон до; верхня межа",
    "unit": "units; uom; yksikkö; ühik; mõõtühik; jednostka; jednostka miary; j.m.; одиниця; одиниця виміру;"
    "одиниця вимірювання; од. вим.",
    "controlled_by": "owner; owned by; omistaja; haltija; hallinta; omanik; valdaja; właściciel; власник",
    "legal_control": "under legal control; legal metrological control; nlmc; "
    "lakisääteinen metrologinen valvonta; vakaus; vaattu; metroloogiline kontroll; "
    "riiklik metroloogiline kontroll; taadeldud; legalizacja; prawna kontrola metrologiczna; "
    "krajowa prawna kontrola metrologiczna; повірка; законодавчо регульований; "
    "законодавчо регульований ЗВТ; законодавчо регульована метрологія",
    "mpes_pct": "mpes; maximum permissible error in service; suurin sallittu käytönaikainen virhe;"
    "suurim lubatud viga kasutamisel; maksymalny dopuszczalny błąd w użytkowaniu; МДПЕ;"
    "максимально допустима похибка під час експлуатації",
    "installed": "installed on; installation date; asennettu; asennuspäivä; paigaldatud; paigalduskuupäev;"
    "data instalacji; data montażu; zainstalowano; встановлено; дата встановлення",
    "location": "place; sijainti; asukoht; lokalizacja; miejsce; розташування; місце встановлення",
    "medium": "väliaine; keskkond; середовище",
    "make": "manufacturer; make and model; valmistaja; tootja; producent; виробник",
    "verified_until": "verification valid until; vakaus voimassa; taatlus kehtib kuni; "
    "legalizacja ważna do; повірка дійсна до",
    "accreditation": "accreditation number; akkreditointi; akrediteering; akredytacja; акредитація",
    "instrument": "tag; instrument tag; meter; measuring instrument; mittauslaite; mittausinstrumentti; "
    "mittari; laite; tunnus; mõõteseade; mõõtevahend; seade; urządzenie pomiarowe; przyrząd pomiarowy; "
    "przyrząd; urządzenie; ЗВТ; засіб вимірювальної техніки; прилад",
    "date": "day; delivery date; delivered on; calibration date; calibrated on; päivämäärä; päivä; pvm;"
    "toimituspäivä; kalibrointipäivä; kuupäev; tarnekuupäev; kalibreerimise kuupäev; data; data dostawy;"
    "data wzorcowania; data kalibracji; дата; дата поставки; дата постачання; дата калібрування",
    "laboratory": "lab; calibrated by; laboratorio; labor; laboratoorium; laboratorium; лабораторія",
    "certificate": "certificate number; certificate no; cert; todistus; todistuksen numero; "
    "kalibrointitodistus; tunnistus; tunnistuse number; sertifikaat; świadectwo; numer świadectwa; "
    "nr świadectwa; certyfikat; свідоцтво; номер свідоцтва; сертифікат",
    "reference": "reference value; true value; vertailuarvo; referenssi; etalonväärtus; tugiväärtus; etalon;"
    "wartość odniesienia; wartość wzorcowa; wzorzec; еталонне значення; опорне значення; еталон",
    "reading": "as found; reading as found; indication; indicated value; measured value; näyttämä; lukema; "
    "näit; wskazanie; odczyt; показ; покази; показання; виміряне значення",
    "reading_as_left": "as left; reading after adjustment; näyttämä virityksen jälkeen; "
    "näit pärast justeerimist; wskazanie po regulacji; показ після налаштування",
    "expanded_uncertainty_pct": "expanded uncertainty; uncertainty; U; laajennettu epävarmuus; epävarmuus;"
    "mittausepävarmuus; laiendatud mõõtemääramatus; laiendmääramatus; mõõtemääramatus; määramatus;"
    "rozszerzona niepewność; niepewność rozszerzona; niepewność; розширена невизначеність; невизначеність",
    "coverage_factor": "k; coverage factor k; kattavuuskerroin; kattefaktor; kattetegur; "
    "współczynnik rozszerzenia; коефіцієнт охоплення",
    "due": "due date; valid until; next calibration; voimassa asti; seuraava kalibrointi; kehtib kuni; "
    "ważne do; następne wzorcowanie; чинне до; дійсне до",
    "ticket": "ticket number; ticket no; delivery note; delivery note no; rahtikirja; kuormakirja; lähete; "
    "tosite; saateleht; saatelehe nr; kwit; numer kwitu; nr kwitu; kwit wagowy; WZ; nr WZ; "
    "list przewozowy; накладна; номер накладної; № накладної; ТТН",
    "supplier": "vendor; trade partner; toimittaja; kauppakumppani; tarnija; kaubanduspartner; dostawca;"
    "kontrahent; partner handlowy; постачальник; торговельний партнер",
    "vehicle": "truck; number plate; plate; ajoneuvo; rekisterinumero; auto; sõiduk; veok; "
    "registreerimisnumber; pojazd; numer rejestracyjny; nr rejestracyjny; транспортний засіб; автомобіль; "
    "авто; номер авто",
    "meter": "meter id; meter number; meter no; flow meter; instrument; mittari; mittauslaite; mõõtur; "
    "arvesti; mõõteseade; licznik; przepływomierz; urządzenie pomiarowe; лічильник; витратомір; ЗВТ",
    "quantity": "amount; qty; delivered amount; volume; net weight; määrä; nettopaino; kogus; netokaal; "
    "ilość; masa netto; кількість; обсяг; об'єм; маса нетто",
    "stream": "source stream; lähdevirta; lähtevoog; strumień; strumień materiałów wsadowych; "
    "матеріальний потік",
}

TOTALS = words(
    "total; totals; subtotal; grand; sum; yhteensä; yht; summa; kokku; razem; suma; ogółem; łącznie;"
    "разом; всього; усього; підсумок; сума; итого"
)
YES_NO = meanings(
    yes="y; true; 1; x; kyllä; k; tosi; jah; tak; prawda; так",
    no="n; false; 0; ei; e; epätosi; nie; fałsz; ні",
)
CONTROLLERS = meanings(
    operator="own; us; toiminnanharjoittaja; oma; käitaja; prowadzący instalację; własny; własne; "
    "оператор; власний",
    partner="trade partner; supplier; kauppakumppani; toimittaja; kaubanduspartner; tarnija; "
    "partner handlowy; kontrahent; dostawca; торговельний партнер; партнер; постачальник",
)
MEDIA = meanings(
    gas="kaasu; gaas; gaz; газ",
    liquid="thin liquid; neste; vedelik; ciecz; płyn; рідина",
    viscous="viscous liquid; oil; öljy; õli; olej",
    solid="kiinteä; tahke; ciało stałe; тверда речовина",
)

_UNITS = {
    "l": "l; litre; litres; liter; liters; ltr; litra; litraa; liiter; liitrit; litr; litry; litrów; dm3; "
    "л; літр; літрів",
    "m3": "m3; м3; куб.м",
    "Nm3": "nm3; нм3",
    "thousand m3": "1000m3; thousand m3; тис.м3; tys.m3",
    "thousand Nm3": "1000nm3; thousand nm3; тис.нм3",
    "kg": "kg; kilogram; kilograms; кг",
    "t": "t; tonne; tonnes; tonni; tonnia; tonn; tona; tony; т; тонн; тонна",
    "m3/h": "m3/h; м3/год",
    "kg/h": "kg/h; кг/год",
    "t/h": "t/h; т/год",
    "%": "%; pct; percent; per cent",
    **{
        unit: unit
        for unit in ("Nm3/h", "l/h", "l/min", "kWh", "MWh", "MJ", "GJ", "kt", "TJ", "°C", "K", "bar", "kPa")
    },
}


def _unit_key(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".")


UNITS = {_unit_key(spelling): unit for unit, text in _UNITS.items() for spelling in text.split(";")}


def known_unit(text: object) -> str:
    """The unit's usual symbol, or nothing where the text is no unit that we know."""
    bare = str(text).strip("()[]")
    return UNITS.get(_unit_key(bare)) or UNITS.get(_unit_key(in_latin_letters(bare)), "")
