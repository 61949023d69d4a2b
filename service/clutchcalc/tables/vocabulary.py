"""The words by which a heading says what its column holds.

A stem of four letters or more may stand anywhere in a word, as "moment" does in "Auslösemoment". A stem of two or
three letters must be a whole word, and a single letter must be the whole name.
"""

import re


def _stems(text: str) -> frozenset[str]:
    return frozenset(text.split())


TORQUE = _stems("torque torq trq moment момент couple coppia koppel 扭矩 转矩 トルク")
READING = _stems(
    "t m м mt md mk mw tq мкр ткр reading value measured result peak trip release breakaway slip actual before "
    "wert istwert spitze mesure valeur значен показ результат"
)
"""Names that may stand for a torque, where no column is plainly one."""

ABOUT_A_TORQUE = _stems(
    "angle winkel ratio factor coeff error deviat diff toler mean average avg sd std кут угол середн средн"
)
"""Words that make a heading such as "Angle at peak torque" or "Mean torque" no reading of a torque."""

COMMANDED = _stems(
    "command cmd demand dmd request req reference ref desired set setpoint sp target soll vorgabe consigne уставк задан"
)
"""Words of a torque that was asked for, and not measured."""

NOT_LOGGED = _stems("limit setting estimat calc calculat model expected predict feedforward ff")
"""More words of a torque that a log holds, but that no sensor measured."""

SIGNAL_NAME = _stems(
    "signal tag channel variable parameter quantity metric sensor name item key id axis drive node "
    "device kanal größe сигнал канал"
)
"""The heading over the signals' names, in a log that has one value in each row."""

SETTING = COMMANDED | _stems(
    "f setting nominal force preload load spring compression adjust notch turns level dial "
    "kraft einstell vorspann feder stufe réglage reglage effort зусилля сила усилие пружин настройк затяж натяг"
)
SERIES = _stems(
    "clutch coupling series specimen sample serial sn part unit dut batch lot group variant type model condition "
    "direction dir lubric grease kupplung serie prüfling muster richtung муфт серія серия зразок образец напрям направл"
)
COUNTER = _stems(
    "no nr num number n i id idx index row line run trial test trip sample point reading order std count cycle seq rep "
    "repeat unnamed record item versuch lfd messung zyklus essai lp номер дослід досліду опыт опыта п з"
)
"""A name that is made only of these words, and of digits, counts something."""

TIME = _stems("time timestamp elapsed zeit temps tiempo tempo czas час время 时间 date datum дата")
SURROUNDINGS = _stems("temp humid ambient feucht темпер волог влажн")
REMARK = _stems(
    "comment note remark operator tester user inspector status judg result verdict ok pass shift "
    "kommentar bemerk prüfer примеч приміт комент коммент оператор"
)
PLAN = _stems("block blocks blk pttype centerpt ctrpt pattern replic rep space wholeplot wp wdh wiederhol блок повтор")
"""A test plan's bookkeeping, as Minitab, Design-Expert, JMP and Statistica write it."""

FITTED = _stems("fits fitted resi sres predict coef")
FACTOR = SETTING | _stems(
    "factor faktor фактор angle speed radius diam length depth width mass rate stiff friction temp moist pressure "
    "count balls winkel drehzahl кут угол швидк скорост частот радіус радиус діаметр диаметр"
)
RESPONSE = _stems("y response result відгук отклик")

POSITION = _stems("x s position pos distance arc travel length weg позиц положен відстан расстоян")
HEIGHT = _stems("y z h height lift rise hub höhe hoehe hauteur висот высот підйом подъем")
DEPTH = _stems("depth tiefe profondeur глибин глубин")
ANGLE = _stems("angle theta phi θ φ α rotation winkel кут угол")

SHORT_WORDS = _stems(
    "at of in on to by the no nr ch chan max min peak trip slip test mean avg abs net out cw ccw meas act set load "
    "drum axis data run dry new old pre post end col pos arc hub weg lift rise de du la des der am bei ist на при по "
    "кр ср мах макс x y z s h t m м mt md mk mw tq мкр ткр trq torq wert time zeit час"
)
"""Short words in a heading that are known to be no unit. Any other short word may be one."""

SIGNAL = re.compile(
    r"[mμµ]?v(?:/v|dc)?|(?:milli)?volts?|voltage|spannung|[mμµ]?a|amps?|amperes?|current|м?в(?:/в)?|ма|вольт\w*"
    r"|counts?|digits?|bits?|lsb|adc|raw|ticks?|a\.u\.|[μµu](?:ε|e|m/m)|(?:micro)?strain|%\s?fs|signal",
    re.IGNORECASE,
)
"""What an instrument's output is given in before it is scaled."""

UNIT_LABEL = re.compile(
    r"\W*(?:y[ _])?(?:(?:torque|length|measurement|engineering|eng\.?)[ _])?"
    r"(?:units?|uom|einheit(?:en)?|unités?|unidad(?:es)?|одиниц[іяь]|единиц[аы]|ед\. ?изм\.?|од\. ?вим\.?)"
    r"(?:[ _]label| of measure(?:ment)?| виміру| измерения)?(?![^\W\d])[\s:=]*",
    re.IGNORECASE,
)
NAME_LABEL = re.compile(r"\W*(?:channel[ _]?)?(?:names?|titles?|channels?|kanal(?:name)?)[\s:]*", re.IGNORECASE)
DATA_MARKER = re.compile(r"\*+end_of_header\*+|\[(?:data|daten|values)\]|#?\s*(?:begin[ _])?data:?", re.IGNORECASE)

SUMMARY = re.compile(
    r"mean|average|avg|ave|total|sum|median|std|stdev\w*|stddev|sd|deviation|variance|sigma|σ|x̄|xbar|cv|rsd|cpk?|count"
    r"|mittel(?:wert)?|mw|summe|standardabw\w*|stabw\w*|anzahl|durchschnitt|moyenne|écart|somme|media|promedio"
    r"|desviación|średnia|suma|середн\w+|средн\w+|сум+а|разом|итого|всего|всього|ско|відхилення|отклонение|дисперс\w+"
    r"|平均值?"
)
EXTREME = re.compile(
    r"(?:min|max)(?:imum|imal)?|highest|lowest|range|spread|spannweite|(?:мин|мін|макс)(?:имум|імум)?|р[оа]змах"
)
"""Words of a summary that may also name a setting."""
