"""Names for the kinds of instrument, in the five languages (model-translated)."""

from apps.instruments.kinds import Kind

from .vocabulary import meanings, spoken

DEVICES = meanings(
    rotor="rotor meter; rotary; roottorimittari; tiivikmõõtur; przepływomierz rotacyjny; rotacyjny; "
    "роторний лічильник; роторний",
    turbine="turbine meter; turbiinimittari; turbiini; turbiinmõõtur; turbiin; przepływomierz turbinowy; "
    "turbinowy; турбінний лічильник; турбінний",
    bellows="bellows meter; diaphragm; diaphragm meter; bellows or diaphragm meter; paljemittari; "
    "sülfoonmõõtur; membraanmõõtur; przepływomierz miechowy; przepływomierz przeponowy; miechowy; "
    "мембранний лічильник; мембранний",
    orifice="orifice meter; orifice plate; laippamittari; mõõtediafragma; przepływomierz kryzowy; kryza;"
    "діафрагмовий витратомір",
    venturi="venturi meter; suppilomittari; Venturi toru kulumõõtur; przepływomierz Venturiego; "
    "витратомір Вентурі",
    ultrasonic="ultrasonic meter; ultraäänimittari; ultraääni; ultrahelimõõtur; ultraheli;"
    "przepływomierz ultradźwiękowy; ultradźwiękowy; ультразвуковий витратомір; ультразвуковий",
    vortex="vortex meter; pyörrevanamittari; keerismõõtur; przepływomierz wirowy; wirowy; "
    "вихровий витратомір; вихровий",
    coriolis="coriolis meter; coriolismittari; Coriolise mõõtur; przepływomierz Coriolisa; "
    "витратомір Коріоліса",
    oval_gear="oval gear meter; soikioratasmittari; ovaalne hammasratasmõõtur; przepływomierz owalno kołowy;"
    "витратомір з овальними шестернями",
    evci="volume converter; converter; electronic volume conversion instrument;"
    "elektroninen tilavuudenmuuntoinstrumentti; elektrooniline leppekoguse mõõtur; przelicznik;"
    "przyrząd do elektronicznej konwersji objętości; електронний перетворювач; коректор",
    belt_weigher="belt scale; hihnavaaka; konveierkaal; waga przenośnikowa; waga taśmowa; конвеєрні ваги",
    weighbridge="truck scale; autovaaka; ajoneuvovaaka; autokaal; waga samochodowa; waga kolejowa;"
    "автомобільні ваги; залізничні ваги",
    scale="scales; vaaka; kaal; waga; ваги",
    level_gauge="tank gauge; pinnankorkeusmittari; pintamittari; nivoomõõtur; tasememõõtur; poziomowskaz;"
    "miernik poziomu; рівнемір",
    analyser="analyzer; analysaattori; analüsaator; analizator; аналізатор",
    sampling="sampling method; sampling or survey method; näytteenotto; proovivõtt; pobieranie próbek; "
    "відбір проб",
    other="other instrument; muu; inny; inne; інший; інше",
)
DEVICE_LABELS = {spoken(kind): label for kind, label in Kind.choices}
