"""The long flat wagons of a real terminal, in its mix."""

from dataclasses import replace

from railcrane.solvers.model.equipment import Wagon

SGNS = Wagon(
    0,
    wagon_type="Sgns",
    wagon_ft=60,
    axles=4,
    tare_t=20,
    payload_t=60,
    length_m=19.7,
    bogie_span_m=14.2,
)
SGGRSS = Wagon(
    0,
    wagon_type="Sggrss",
    wagon_ft=80,
    axles=6,
    tare_t=28,
    payload_t=92,
    length_m=26.7,
    bogie_span_m=10.395,
    bogie_inset_m=2.18,
)
SGGMRSS = replace(
    SGGRSS,
    wagon_type="Sggmrss",
    wagon_ft=90,
    tare_t=29,
    payload_t=87,
    length_m=29.6,
    bogie_span_m=11.995,
)
FLATS = (SGNS, SGGRSS, SGGMRSS)
FLAT_SHARES = (65, 7, 28)
# What a deck of each length may carry.
DECK_LOADS = {
    40: [(40,), (20, 20), (26,)],
    45: [(45,), (45,), (40,), (20, 20)],
    60: [(40, 20), (20, 20, 20), (30, 26), (45,), (24, 30)],
}
