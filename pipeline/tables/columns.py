"""Every column that Railcrane reads, declared once. docs/manifest.md says what each means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from railcrane.solvers.model.equipment import (
    FURTHEST_FORECAST_S,
    LAST_TURN,
    LONGEST_LIFT_S,
    LONGEST_S,
    LONGEST_WAGON_FT,
    MOST_CRANES,
)
from railcrane.solvers.model.problem_data import HIGHEST_PRIORITY


class Kind(Enum):
    """How a column's cells are read."""

    OWN = auto()
    """By code of its own."""
    NAME = auto()
    NUMBER = auto()
    COUNT = auto()
    DURATION = auto()
    MOMENT = auto()
    SIZE = auto()
    UNIT_KIND = auto()
    FLAG = auto()
    HAZARD = auto()
    TIER = auto()
    CONTAINERS = auto()
    STACK = auto()


class Owner(Enum):
    """What a column describes. For the first two, its values go to a field of that name."""

    CONTAINER = auto()
    WAGON = auto()
    ROW = auto()
    """It depends on the row, or feeds something else."""
    ORDER = auto()
    """Only work orders have it."""


SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "seconds", "초", "hhmm", "mmss"), 1.0),
    **dict.fromkeys(("min", "mins", "minutes", "분"), 60.0),
}
POUND_T = 0.00045359237
TONNES = {
    **dict.fromkeys(("t", "ton", "tons", "tonne", "tonnes", "mt", "metrictons", "톤", "т"), 1.0),
    **dict.fromkeys(("kg", "kgs", "kgm", "kilos", "kilograms", "킬로그램", "кг"), 0.001),
    **dict.fromkeys(("lb", "lbs", "pound", "pounds", "파운드"), POUND_T),
    **dict.fromkeys(("shortton", "shorttons", "uston", "ustons", "st", "stn"), 2000 * POUND_T),
    **dict.fromkeys(("longton", "longtons"), 2240 * POUND_T),
}
FEET = dict.fromkeys(("ft", "feet", "피트"), 1.0)
METRES = {
    "m": 1.0,
    "metres": 1.0,
    "meters": 1.0,
    "미터": 1.0,
    "cm": 0.01,
    "mm": 0.001,
    "ft": 0.3048,
}
DATE_OF = {"ready_s": "ready_date", "due_s": "due_date", "arrives_s": "arrives_date"}
"""By each column of times: the column that may hold their dates."""


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    owner: Owner
    synonyms: str = ""
    """Other headings for it, separated by commas. A unit may follow any of them."""
    guesses: str = ""
    """Headings that probably mean it. They give way to any other, and a note says so."""
    bounds: tuple[float, float] = (0, LONGEST_S)
    units: Mapping[str, float] = field(default_factory=dict)
    hint: str = ""
    """For the blank workbook, in English and Korean. A column without one is left out of it."""
    attribute: str = ""
    """Its field's name, where that differs."""
    is_everyday_word: bool = False
    """Whether lists use its name for other things too, so that its cells must bear it out."""
    repeats: bool = False
    """Whether every column that means it counts, and not only the most certain."""

    @property
    def field_name(self) -> str:
        """The field that its values go to."""
        return self.attribute or self.name

    @property
    def unit(self) -> str:
        """The unit in which its values are kept, if they have one."""
        return next(iter(self.units), "")


_ALL = (
    Column(
        "move", Kind.OWN, Owner.ROW,
        "moves, move type, operation, action, job, job type, "
        "작업구분, 작업, 구분, 상하차, 상하차구분",
        hint="unload, load, empty or stay; at the stacks collect, deliver or stored\n"
        "하차, 상차, 공차, 통과, 반출, 반입, 장치",
    ),
    Column(
        "container", Kind.OWN, Owner.ROW,
        "container no, container number, container nr, container id, cntr, cntr no, box, box no, "
        "컨테이너, 컨테이너번호, 컨번호",
        "unit no, unit nr, unit number, unit id, equipment no, equipment number, "
        "containernummer, containernr, ladeeinheit, numéro de conteneur, conteneur",
        hint="Its number\n컨테이너번호",
    ),
    # Not the shipper (화주명), who owns the goods but sends no trucks.
    Column(
        "tenant", Kind.NAME, Owner.CONTAINER,
        "tenant name, trucker, trucking firm, trucking company, haulier, hauler, carrier, "
        "입주사, 입주사명, 운송사, 운송사명",
        "spedition, spediteur, vervoerder, transporteur",
        hint="The trucking firm\n입주사 (운송사)",
    ),
    # Either of the next two may hold positions or painted numbers. Beside the second, the first
    # is the position.
    Column(
        "wagon", Kind.OWN, Owner.ROW, "waggon, railcar, car, 화차",
        hint="Position from 1. Blank on a load, unless it must go on that wagon\n"
        "화차 위치. 상차는 비워 둡니다",
    ),
    Column(
        "wagon_number", Kind.OWN, Owner.ROW,
        "wagon no, wagon nr, wagon id, car no, painted number, 화차번호",
        "car number, car id, railcar no, railcar number, railcar id, "
        "wagennummer, wagennr, wagonnummer, waggonnummer, numéro de wagon",
    ),
    # North American lists give the owner's letters in a column of their own.
    Column(
        "wagon_mark", Kind.OWN, Owner.ROW, "",
        "reporting mark, car mark, car initial, car init, railcar initial, mark, initial, "
        "화차소유기호",
    ),
    Column(
        "container_mark", Kind.OWN, Owner.ROW, "",
        "container initial, container prefix, unit initial, equipment initial, 컨테이너소유기호",
    ),
    Column("platform", Kind.OWN, Owner.ROW, "", "well, platform id, "
        "플랫폼", is_everyday_word=True),
    Column("slot", Kind.OWN, Owner.ROW, "", "car slot, slot id, 슬롯", is_everyday_word=True),
    Column(
        "position", Kind.OWN, Owner.ROW,
        "pos, wagon position, wagon pos, 위치, 화차위치, 화차순번, 연결순서",
        "wagon sequence, wagon sequence number, wagon sequence no, wagon seq, wagon seq no, "
        "wagon order, car sequence, car seq, car order, car position, car pos, position in train, "
        "train position, consist position, reihung, wagenreihung",
    ),
    Column("serial", Kind.OWN, Owner.ROW, "seq, sequence, 순번", "sequence number, seq no"),
    Column(
        "destination", Kind.NAME, Owner.ROW,
        "dest, to, destination station, 도착역, 목적지, 착역, 행선지",
        hint="On a load, the container's. Otherwise where the wagon goes next\n"
        "상차는 컨테이너의 도착역, 그 밖에는 화차의 도착역",
    ),
    Column(
        "train", Kind.NAME, Owner.ROW, "train no, train number, train id, 열차, 열차번호",
        hint="Optional: for several trains\n열차번호 (선택)",
    ),
    Column(
        "size", Kind.SIZE, Owner.CONTAINER,
        "container size, size type, iso code, iso type, 규격, 크기, 사이즈",
        "type, container type, unit type, unit size, sztp, iso, 타입, 컨테이너규격, "
        "größe, groesse, containergröße, containergrootte, taille",
        units=FEET, hint="Optional: feet, or a code such as 40HC or 22G1\n규격 (선택)",
    ),
    Column(
        "weight_t", Kind.NUMBER, Owner.CONTAINER,
        "weight, gross weight, gross, gross mass, vgm, 총중량, 중량, 무게",
        "gross wt, gross wgt, gr wt, g wt, gw, wt, wgt, mass, brutto, gewicht, container weight, "
        "unit weight, total weight, bruttogewicht, bruttomasse, gesamtgewicht, bruto, "
        "brutogewicht, totaalgewicht, poids, poids brut, masse brute, poids total",
        (0.1, 100), TONNES, "Optional: gross weight in tonnes\n총중량, 톤 (선택)",
    ),
    Column(
        "net_t", Kind.NUMBER, Owner.ROW,
        "", "net, net weight, net wt, netto, cargo weight, 순중량, 화물순중량, "
        "nettogewicht, nettomasse, ladungsgewicht, ladinggewicht, poids net, masse nette",
        (0.001, 100), TONNES,
    ),
    Column(
        "unit_tare_t", Kind.NUMBER, Owner.ROW,
        "", "unit tare, container tare, 컨테이너자중, containertara, container tarra, "
        "tare conteneur",
        (0.1, 20), TONNES,
    ),
    Column(
        "weight_unit", Kind.OWN, Owner.ROW, "",
        "uom, weight uom, unit of measure, unit of weight, gewichtseinheit, 중량단위", repeats=True,
    ),
    Column(
        "wagon_teu", Kind.COUNT, Owner.WAGON, "wagon capacity, 화차teu, 화차용량", "",
        (1, 8), {"teu": 1},
        "Optional: what the wagon holds; 2 if blank\n화차 용량, TEU (선택)", "teu",
    ),
    Column(
        "payload_t", Kind.NUMBER, Owner.WAGON,
        "payload, max payload, load limit, 적재중량, 적재하중, 최대적재량, 하중",
        "max load, maximum load, max cargo, max weight, max wt, weight limit, load capacity, "
        "최대하중, lastgrenze, nutzlast, zuladung, laadvermogen, draagvermogen, charge utile, "
        "limite de charge",
        (0.1, 200), TONNES, "Optional: the wagon's limit in tonnes\n적재하중, 톤 (선택)",
    ),
    Column(
        "ready_s", Kind.MOMENT, Owner.CONTAINER,
        "ready, ready time, ready at, arrival, arrival time, truck arrival, eta, "
        "준비시각, 준비시간, 도착시각, 도착시간, 도착예정, 반입시각",
        "truck eta, eta truck, gate in, available from, earliest start, appointment, "
        "appointment time, appt, time slot, timeslot, gate slot, truck slot, time window, "
        "예약시각, 예약시간, 차량도착시각, 차량도착",
        units=SECONDS, hint="Optional: earliest start, as 14:30 or seconds\n준비시각 (선택)",
    ),
    Column(
        "due_s", Kind.MOMENT, Owner.ROW,
        "due, due time, due at, departure, departure time, etd, "
        "마감, 마감시각, 마감시간, 출발시각, 출발시간",
        "cut off, cut off time, deadline, closing time, train etd, latest end",
        units=SECONDS, hint="Optional: latest end, as 18:30 or seconds\n마감시각 (선택)",
    ),
    Column(
        "handling_s", Kind.DURATION, Owner.CONTAINER,
        "handling, handling time, lift time, 작업시간, 하역시간", "",
        (0.001, LONGEST_LIFT_S), SECONDS, "Optional: seconds for this lift\n작업시간, 초 (선택)",
    ),
    Column(
        "priority", Kind.NUMBER, Owner.ROW, "tenant priority, 우선순위, 우선도, 가중치", "",
        (0, HIGHEST_PRIORITY),
        hint="Optional: the tenant's weight; 1 if blank\n입주사 우선순위 (선택)",
    ),
    Column(
        "wagon_type", Kind.NAME, Owner.WAGON,
        "", "car type, wagon kind, wagon class, 화차종류, 차종, gattung, wagengattung, wagentyp, "
        "wagontype, type de wagon",
        hint="Optional: such as Sgns or Sggmrss\n화차 종류 (선택)",
    ),
    Column(
        "wagon_ft", Kind.COUNT, Owner.WAGON,
        "", "loading length, deck length, 적재길이, 화차적재길이", (20, LONGEST_WAGON_FT), FEET,
    ),
    Column("axles", Kind.COUNT, Owner.WAGON, "", "axle count, no of axles, 축수", (2, 16)),
    Column(
        "tare_t", Kind.NUMBER, Owner.WAGON, "",
        "wagon tare, 화차자중, tare, tare weight, tara, tarra, eigengewicht, "
        "leergewicht, leeggewicht, poids à vide", (1, 200), TONNES,
    ),
    Column(
        "length_m", Kind.NUMBER, Owner.WAGON,
        "", "length over buffers, lob, 화차길이, 화차전장", (1, 100), METRES,
    ),
    Column("tiers", Kind.COUNT, Owner.WAGON, "", "적재단수", (1, 2)),
    Column("axle_limit_t", Kind.NUMBER, Owner.WAGON, "", "max axle load, "
        "화차축중한도", (1, 100), TONNES),
    Column("pockets", Kind.FLAG, Owner.WAGON, "", "pocket, "
        "트레일러포켓여부", is_everyday_word=True),
    Column("defective", Kind.FLAG, Owner.WAGON, "", "bad order, out of service, 불량, "
        "불량화차여부"),
    Column("top_ft", Kind.COUNT, Owner.WAGON, "", "longest top, 상단최대길이", (40, 53), FEET),
    Column("kind", Kind.UNIT_KIND, Owner.CONTAINER, "", "unit kind, "
        "유닛종류", is_everyday_word=True),
    Column("offset_ft", Kind.COUNT, Owner.CONTAINER, "", "적재위치", (0, LONGEST_WAGON_FT), FEET),
    Column("tier", Kind.TIER, Owner.CONTAINER, "", "top bottom, level, 단, 상단또는하단", (1, 2)),
    Column(
        "hazard", Kind.HAZARD, Owner.CONTAINER, "",
        "hazard class, imo class, imo, imdg, imdg class, dg class, rid class, adr class, "
        "hazmat class, un class, sub risk, sub risks, subsidiary risk, subsidiary risks, "
        "subsidiary hazard, sub hazard, sub class, secondary hazard, secondary class, "
        "imo sub risk, imdg sub risk, 위험물, 위험물등급, 부위험성, 부차위험성, "
        "rid, adr, dangerous goods, gefahrgut, gefahrgutklasse, gefahrklasse, gefahrzettel, "
        "rid klasse, adr klasse, imo klasse, gevarenklasse, gevaarlijke stoffen, classe rid, "
        "classe adr, classe de danger, matières dangereuses, marchandises dangereuses",
        repeats=True,
        hint="Optional: dangerous-goods class, such as 3 or 6.1\n위험물 등급 (선택)",
    ),
    Column(
        "must_go", Kind.FLAG, Owner.CONTAINER, "", "must load, must ship, 필수적재",
        hint="Optional: yes if this load may never be left behind\n필수 적재 (선택)",
    ),
    Column(
        "stack", Kind.STACK, Owner.CONTAINER, "stack place, stack position, 장치위치",
        "yard position, yard pos, yard location, yard slot, stack location, stack pos, 야드위치, "
        "bay, yard bay, stack bay, stellplatz, lagerplatz, 베이",
        hint="Optional: bay.row.tier, such as 21.06.1, or any\n장치 위치 (선택)",
    ),
    Column(
        "leaves_s", Kind.MOMENT, Owner.CONTAINER, "expected pickup, 반출예정시각",
        bounds=(-FURTHEST_FORECAST_S, FURTHEST_FORECAST_S), units=SECONDS,
    ),
    # A place may be spread over columns. `stack` then has the bay.
    Column("stack_block", Kind.OWN, Owner.ROW, "", "block, yard block, blok, 블록, 장치장블록"),
    Column("stack_row", Kind.OWN, Owner.ROW, "", "row, yard row, reihe, rij, rangée, 로우, "
        "장치장로우"),
    Column("stack_tier", Kind.OWN, Owner.ROW, "", "yard tier, lage, laag, 티어, 장치장단"),
    Column(
        "truck", Kind.NAME, Owner.CONTAINER, "트럭",
        "truck no, truck nr, truck number, truck id, truck plate, licence plate, license plate, "
        "차량번호",
    ),
    Column("track", Kind.NAME, Owner.WAGON, "선로", "track no, track number, 선로번호"),
    Column(
        "arrives_s", Kind.MOMENT, Owner.WAGON, "train arrives, train arrival, 열차도착시각",
        "train eta, wagon arrival", units=SECONDS,
    ),
    # A time's date may have a column of its own.
    Column("ready_date", Kind.OWN, Owner.ROW, "트럭도착날짜"),
    Column("due_date", Kind.OWN, Owner.ROW, "마감날짜"),
    Column("arrives_date", Kind.OWN, Owner.ROW, "열차도착날짜"),
    Column("after", Kind.CONTAINERS, Owner.CONTAINER, "", "선행작업"),
    Column("pinned_crane", Kind.COUNT, Owner.CONTAINER, "", "지정크레인", bounds=(1, MOST_CRANES)),
    Column("pinned_turn", Kind.COUNT, Owner.CONTAINER, "", "지정차례", bounds=(0, LAST_TURN)),
    Column("turn_group", Kind.NAME, Owner.CONTAINER, "", "차례묶음"),
    Column(
        "status", Kind.OWN, Owner.ROW, "",
        "booking status, unit status, container status, customs status, load status, state, "
        "상태, 예약상태, 통관상태, zollstatus, zustand, douanestatus, toestand, statut, état",
        repeats=True,
    ),
    Column(
        "wagon_status", Kind.OWN, Owner.ROW, "",
        "car status, wagon state, wagon condition, car condition, 화차상태, wagenstatus, "
        "wagenzustand, état du wagon", repeats=True,
    ),
    Column("hold", Kind.OWN, Owner.ROW, "", "holds, on hold, customs hold, blocked, 보류, "
        "보류여부, gesperrt, sperre, geblokkeerd, blokkade, bloqué"),
    Column(
        "released", Kind.FLAG, Owner.ROW, "",
        "cleared, customs cleared, customs released, customs release, freigegeben, freigabe, "
        "zollfreigabe, verzollt, vrijgegeben, dédouané, 통관여부, 반출승인여부",
        is_everyday_word=True,
    ),
    Column(
        "damaged", Kind.FLAG, Owner.ROW, "", "damage, beschädigt, beschadigd, endommagé, 파손여부",
        is_everyday_word=True,
    ),
    Column("cancelled", Kind.OWN, Owner.ROW, "", "canceled, cancel, 취소, 취소여부, storniert, "
        "geannuleerd, annulé"),
    Column("step", Kind.NUMBER, Owner.ORDER, "order, 순서, 작업순서"),
    Column("start_s", Kind.NUMBER, Owner.ORDER, "시작 초"),
    Column("end_s", Kind.NUMBER, Owner.ORDER, "종료 초"),
    Column("start_time", Kind.OWN, Owner.ORDER, "시작 시각"),
    Column("end_time", Kind.OWN, Owner.ORDER, "종료 시각"),
    Column("crane", Kind.COUNT, Owner.ORDER, "크레인", bounds=(1, MOST_CRANES)),
    Column("to_stack", Kind.OWN, Owner.ORDER, "이적위치"),
    Column("done", Kind.OWN, Owner.ORDER, "완료, lifted"),
)  # fmt: skip

COLUMNS = {column.name: column for column in _ALL}
WAGON_LABELS = ("wagon", "position", "wagon_number", "serial")
SAFETY_LIMITS = (
    *("size", "kind", "weight_t", "net_t", "unit_tare_t", "hazard", "status", "hold", "due_s"),
    *("wagon_type", "wagon_ft", "payload_t", "tare_t", "axle_limit_t", "wagon_status", "defective"),
    *("released", "damaged", "weight_unit"),
)
"""Where one of these is said not to be known yet, that is a warning."""
MARKED = {"wagon_mark": ("wagon_number", "wagon"), "container_mark": ("container",)}
"""By each column of owners' letters: the columns that may hold the number to go with them."""


def owned_by(owner: Owner) -> list[Column]:
    """The columns that describe one kind of thing."""
    return [column for column in _ALL if column.owner is owner]
