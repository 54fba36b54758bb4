"""Train compositions in Portbase's form. All are made up: no real message is public."""

import random

SIZES = {"22G1": 20, "42G1": 40, "L5G1": 45}
TYPES = {60: ("Sgns 60", 3), 80: ("Sggrss 80", 4), 90: ("Sggmrss 90", 4)}
CARGO_BY_FEET = {
    60: ({}, {1: "42G1"}, {1: "22G1", 3: "22G1"}, {1: "22G1", 2: "42G1"}, {1: "42G1", 3: "22G1"}),
    80: ({}, {1: "42G1", 3: "42G1"}, {1: "22G1", 2: "22G1", 3: "42G1"}, {3: "42G1"}),
    90: ({}, {1: "L5G1", 3: "L5G1"}, {1: "42G1", 3: "L5G1"}, {1: "L5G1"}),
}


def cargo(number, size="42G1", kg=20_000, to="DEDUI", **data):
    sized = {"sizeType": {"code": size}} if size else {}
    data = {"equipmentNumber": number, **sized, "grossWeight": kg, **data}
    return {"loadingTerminal": "NLRTM00RWG", "dischargeTerminal": to, "cargoData": data}


def wagon(position, incoming=None, outgoing=None, slot_count=3, **others):
    """`incoming` and `outgoing` are by slot."""
    sides = {"incomingCargo": incoming or {}, "outgoingCargo": outgoing or {}}
    slots = [
        {"number": number} | {side: own[number] for side, own in sides.items() if number in own}
        for number in sorted({number for own in sides.values() for number in own})
    ]
    painted = f"3385{4550 + slot_count}{position:04}"
    facts = {"position": position, "wagonNumber": painted, "numberOfSlots": slot_count}
    return facts | {"slots": slots} | others


def message(*wagons):
    return {"visitId": "V1", "trainComposition": {"wagons": list(wagons)}}


def random_message(seed, wagon_count=6):
    """A message, and the rows that give its wagons' types."""
    draw = random.Random(seed)
    numbers = (f"U{number}" for number in range(1000))
    wagons, types = [], []
    for position in range(1, wagon_count + 1):
        feet = draw.choice(list(TYPES))
        terminal = draw.choice(("DEDUI", "ITMIL"))
        incoming, outgoing = (
            {at: cargo(next(numbers), size, 9000, terminal) for at, size in sizes.items()}
            for sizes in draw.choices(CARGO_BY_FEET[feet], k=2)
        )
        if draw.random() < 0.2:
            outgoing = incoming
        wagons.append(wagon(position, incoming, outgoing, TYPES[feet][1]))
        types.append({"wagon_number": wagons[-1]["wagonNumber"], "wagon_type": TYPES[feet][0]})
    return message(*wagons), types


def cargo_in(written, side):
    """By equipment number: its wagon's position, its slot and the cargo itself."""
    return {
        slot[side]["cargoData"]["equipmentNumber"]: (own["position"], slot["number"], slot[side])
        for own in written["trainComposition"]["wagons"]
        for slot in own["slots"]
        if slot.get(side)
    }
