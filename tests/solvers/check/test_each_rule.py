"""Each rule of the checker alone: kept at its very limit, and broken by the least amount.

A case is one day in which {a|b} marks the only difference: a keeps the rule, and b breaks it.
"""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

from railcrane import Crane, Stacks
from railcrane.pipeline.text.messages import in_words
from railcrane.solvers.check import checker
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.equipment import Wagon
from tests.support.short_names import with_values
from tests.support.trains import rows, timed

NOT_RULES = {"never lifted", "takes no load", "the train", "is lighter"}
TWINS = "twin_lift=True"
# Beside stacks, a metre takes a second. Wagon n and bay n both lie 20 n − 10 m along the rail.
TOO_CLOSE = (
    "crane gap: crane 1 lifts A at wagon {} too close to crane 2, which lifts B at stack place 4"
)
RID = "RID needs 18 m between them, or two wagons, or one wagon of four axles"
ONE = "1 length_m=20"
THREE = f"empty - {ONE}|empty - 2|empty - 3"

# Rows, settings, lifts (a made one starts with *), and what the checker says.
CASES = [
    (
        "unload A 1 pinned_crane=2",
        "crane_count=2",
        "A 1 0 {2|1}",
        "pinned crane: A is pinned to crane 2, not to crane 1",
    ),
    (
        "unload A 1 pinned_turn=1|unload B 9 pinned_turn=2",
        "crane_count=2",
        "A 1 0;B 9 {70|69.999} 2",
        "pinned turn: B starts before A has ended",
    ),
    (
        "unload A 1 pinned_turn=1 turn_group=x|unload B 2 pinned_turn=2 turn_group={y|x}",
        "",
        "B 2 0;A 1 95",
        "pinned turn: B starts before A has ended",
    ),
    (
        "unload A 1",
        "out=[(1, 1, 100)]",
        "A 1 {100|99.999}",
        "crane out: A is lifted by crane 1, which is out",
    ),
    (
        "unload A 5",
        "crane_count=2, out=[(1, {3|4})]",
        "A 5 0 2",
        "crane out: crane 2 cannot get to A for crane 1, which is out at wagon 4",
    ),
    ("unload A 1|unload B 2", "", "A 1 0{;B 2 95|}", "each container once: B is never lifted"),
    (
        "empty - 1 wagon_ft=45 pockets={yes|no}|load A kind=trailer",
        "",
        "A 1 0",
        "pocket: A is put on wagon 1, which has no pocket for a trailer",
    ),
    (
        "empty - 1 defective={no|yes}|load A",
        "",
        "A 1 0",
        "defective wagon: A is put on wagon 1, which is defective",
    ),
    ("unload A 1", "", "A 1 0{|;A 1 70}", "each container once: A is lifted 2 times"),
    ("unload A 1", "", "*A 1 0{|;A 1 70}", "each container once: A is not one to be lifted"),
    ("stay A 1", "", "{|A 1 0}", "each container once: A is not one to be lifted"),
    (
        "empty - 1|load A",
        "allow_left_behind={True|False}",
        "",
        "each container once: A is never lifted",
    ),
    ("unload A 1", "allow_left_behind=True", "{A 1 0|}", "each container once: A is never lifted"),
    (
        "empty - 1|load A must_go={no|yes}",
        "allow_left_behind=True",
        "",
        "must go: A is left behind",
    ),
    (
        "unload A 1|empty - 2",
        "",
        "A {1|2} 0",
        "own wagon: A belongs on wagon 1, not on wagon 2",
    ),
    (
        "load A 1|empty - 1|empty - 2",
        "",
        "A {1|2} 0",
        "pinned wagon: A belongs on wagon 1, not on wagon 2",
    ),
    (
        "unload U 3|empty - 1 destination=X|empty - 2 destination=Y|load A destination=X",
        "travel_s=0",
        "U 3 0;A {1|2} 70",
        "destination: A is for X; wagon 2 goes to Y",
    ),
    (
        "empty - 1 destination=X|empty - 2|load A destination=X",
        "",
        "A {1|2} 0",
        "destination: A is for X; wagon 2 takes no load",
    ),
    (
        "empty - 1 train=S|empty - 2 train=T|load A train=S",
        "",
        "A {1|2} 0",
        "train: A is for train S, not for wagon 2 of train T",
    ),
    # Time
    (
        "unload A 1 ready_s=50",
        "",
        "A 1 {50|49.999}",
        "ready time: A starts at 49.999 s, before 50 s",
    ),
    ("unload A 1", "now_s=50", "A 1 {50|49.999}", "now: A starts at 49.999 s, before 50 s"),
    (
        "empty - 1|load A due_s=50",
        "handling_s=20",
        "A 1 {30|30.001}",
        "due time: A ends at 50.001 s; it is due at 50 s",
    ),
    (
        "empty - 1 due_s=50|load A",
        "handling_s=20",
        "A 1 {30|30.001}",
        "due time: A ends at 50.001 s; wagon 1 is due at 50 s",
    ),
    (
        "unload A 1|unload B 9 handling_s=10",
        "handling_s=20, deadline_s=50, crane_count=2",
        "A 1 {30|30.001};B 9 35 2",
        "deadline: A ends at 50.001 s, after 50 s",
    ),
    (
        "unload A 1",
        "handling_s=20, deadline_s=10, allow_late={True|False}",
        "A 1 0",
        "deadline: A ends at 20 s, after 10 s",
    ),
    (
        "unload A 1",
        "handling_s=20, breaks=[(30, 40)]",
        "A 1 {10|10.001}",
        "break: A is lifted in the break from 30 s to 40 s",
    ),
    (
        "unload A 1",
        "breaks=[(30, 40)]",
        "A 1 {40|39.999}",
        "break: A is lifted in the break from 30 s to 40 s",
    ),
    (
        "unload A 1|unload B 9 after=A",
        "crane_count=2",
        "A 1 0;B 9 {70|69.999} 2",
        "after: B starts before A has ended",
    ),
    (
        "unload A 1|unload B 9 after=A",
        "crane_count=2",
        "*A 1 0;B 9 {70|69.999} 2",
        "after: B starts before A has ended",
    ),
    (
        "empty - 1|load A|unload B 9 after=A",
        "allow_left_behind=True, travel_s=0",
        "B 9 0{|;A 1 70}",
        "after: B starts before A has ended",
    ),
    (
        "unload A 1 tenant=P|unload B 9 tenant=Q",
        "crane_count=2, max_tenants=1",
        "A 1 0;B 9 {70|69.999} 2",
        "tenants in the yard: 2 tenants are in the yard when B is lifted; the limit is 1",
    ),
    (
        "unload A 1 tenant=P|unload B 9 tenant=Q",
        "crane_count=2, max_tenants=1",
        "*A 1 0;B 9 {70|69.999} 2",
        "tenants in the yard: 2 tenants are in the yard when B is lifted; the limit is 1",
    ),
    (
        "unload A 1 tenant=P|unload B 2 tenant=Q|unload C 3 tenant=Q|unload D 4 tenant=P",
        "travel_s=0, max_tenants=1",
        "*A 1 0;{*|}B 2 70;C 3 140;D 4 210",
        "tenants in the yard: 2 tenants are in the yard when B is lifted; the limit is 1",
    ),
    (
        "unload A 1|unload B 9",
        "crane_count=2",
        "*A 1 20;B 9 {20|19.999} 2",
        "lifts already made: B starts before them",
    ),
    (
        "unload A 1|unload B 9",
        "",
        "*A 1 0 2;B 9 {70|69.999}",
        "lifts already made: B starts before them",
    ),
    # Cranes
    ("unload A 1", "", "A 1 0 end_s={70|70.001}", "lift time: A takes 70 s, not 70.001 s"),
    ("unload A 1", "", "A 1 5 end_s={75|74.999}", "lift time: A takes 70 s, not 69.999 s"),
    (
        "unload A 1 20ft|unload B 1 20ft handling_s=90",
        TWINS,
        "A 1 0 end_s={90|70};B 1 0 end_s={90|70}",
        "lift time: A takes 90 s, not 70 s",
    ),
    (
        "unload A 1|unload B 3",
        "handling_s=5",
        "A 1 0;B 3 {55|54.999}",
        "travel time: B starts at 54.999 s; the crane is free at wagon 3 at 55 s",
    ),
    (
        "unload A 1|unload B 3",
        "handling_s=5",
        "*A 1 0;B 3 {55|5}",
        "travel time: B starts at 5 s; the crane is free at wagon 3 at 55 s",
    ),
    (
        "unload A 3",
        "crane_start=[1]",
        "A 3 {50|49.999}",
        "travel time: A starts at 49.999 s; the crane is free at wagon 3 at 50 s",
    ),
    (
        "unload A 3",
        "crane_at=[4], now_s=10",
        "A 3 {35|34.999}",
        "travel time: A starts at 34.999 s; the crane is free at wagon 3 at 35 s",
    ),
    (
        "unload A 1 20ft|unload B 1 20ft",
        "handling_s=20",
        "A 1 0;B 1 {20|19.999}",
        "one lift at a time: B starts at 19.999 s; the crane is free at wagon 1 at 20 s",
    ),
    (
        "unload A 1 20ft|unload B 1 20ft",
        "handling_s=20, twin_lift={True|False}",
        "A 1 0;B 1 0",
        "one lift at a time: B starts at 0 s; the crane is free at wagon 1 at 20 s",
    ),
    (
        "unload A 1 20ft|unload B 1 20ft",
        "handling_s=20, twin_lift={True|False}",
        "*A 1 0;B 1 0",
        "one lift at a time: B starts at 0 s; the crane is free at wagon 1 at 20 s",
    ),
    (
        "unload A 1 20ft wagon_ft=60|unload B 1 20ft|unload C 1 20ft",
        "handling_s=20, twin_lift=True",
        "A 1 0;B 1 0;C 1 {20|0}",
        "one lift at a time: C starts at 0 s; the crane is free at wagon 1 at 20 s",
    ),
    ("unload A 1", "crane_count=2", "A 1 0 {2|3}", "crane: A is lifted by crane 3 of 2"),
    (
        "unload A 4",
        "crane_count=2, crane_reach=[(1, 9), ({4|5}, 9)]",
        "A 4 0 2",
        "reach: crane 2 does not reach A at wagon 4",
    ),
    (
        "unload A 4",
        "crane_count=2, crane_reach=[(1, {4|3}), (1, 9)]",
        "A 4 0 1",
        "reach: crane 1 does not reach A at wagon 4",
    ),
    (
        "unload A 5|unload B 4",
        "crane_count=2",
        "A 5 0;B 4 {145|144.999} 2",
        "crane gap: crane 1 lifts A at wagon 5 too close to crane 2, which lifts B at wagon 4",
    ),
    (
        "unload A 5|unload B 8",
        "crane_count=3",
        "B 8 0 3;A 5 {95|94.999}",
        "crane gap: crane 1 lifts A at wagon 5 too close to crane 3, which lifts B at wagon 8",
    ),
    (
        "unload A 5|unload B {7|6}",
        "crane_count=3",
        "A 5 0 2;B {7|6} 0 3",
        "crane gap: crane 2 lifts A at wagon 5 too close to crane 3, which lifts B at wagon 6",
    ),
    (
        "unload A 5|unload B 8",
        "crane_count=3",
        "*A 5 0;B 8 {95|94.999} 3",
        "crane gap: crane 3 lifts B at wagon 8 before crane 1 can be clear of it",
    ),
    (
        "unload A {3|4}|unload B 5",
        "crane_count=2",
        "*B 5 0 2;A {3|4} 0",
        "crane gap: crane 1 lifts A at wagon 4 before crane 2 can be clear of it",
    ),
    (
        "unload A {3|4}|unload B 5",
        "crane_count=2, crane_start=(3, 5), travel_s=0",
        "*B 5 0 2;A {3|4} 0",
        "crane gap: crane 1 lifts A at wagon 4 before crane 2 can be clear of it",
    ),
    # Twin lifts
    (
        "unload A 1 20ft|unload B 1 {20|19}ft",
        TWINS,
        "A 1 0;B 1 0",
        "twin lift: A and B are not both 20 ft",
    ),
    (
        "unload A 1 20ft tenant=P|unload B 1 20ft tenant={P|Q}",
        TWINS,
        "A 1 0;B 1 0",
        "twin lift: A and B belong to different tenants",
    ),
    (
        "{load|unload} A 1 20ft offset_ft=0|load B 20ft",
        TWINS,
        "A 1 0;B 1 0 offset_ft=20",
        "twin lift: A and B are an unload and a load",
    ),
    (
        "empty - 1 wagon_ft=60|load A 20ft|load B 20ft",
        TWINS,
        "B 1 0 offset_ft={30|40};A 1 0 offset_ft=10",
        "twin lift: B and A do not stand end to end on one deck",
    ),
    (
        "unload A 1 20ft wagon_ft=80 axles={4|6} offset_ft=20|unload B 1 20ft offset_ft=40",
        TWINS,
        "A 1 0;B 1 0",
        "twin lift: A and B do not stand end to end on one deck",
    ),
    (
        "unload A 1 20ft 20t|unload B 1 20ft {20|20.001}t",
        TWINS,
        "*A 1 0;B 1 0",
        "twin lift: A and B weigh more than 40 t",
    ),
    (
        "unload A 1 20ft 1t|unload B 1 20ft {1t|}",
        TWINS,
        "A 1 0;B 1 0",
        "twin lift: A and B are not both weighed",
    ),
    # Places
    (
        "empty - 1 wagon_ft={45|44}|load A 45ft",
        "",
        "A 1 0",
        "wagon length: A is put on wagon 1, which has no place of its length",
    ),
    (
        "stay S 1 20ft wagon_ft=60 offset_ft=0|load A 20ft",
        "",
        "A 1 0 offset_ft={20|10}",
        "wagon length: A is put on wagon 1, which still carries S",
    ),
    (
        "unload U 1|load A",
        "",
        "U 1 {0|140};A 1 70",
        "unload before load: A is put on wagon 1, which still carries U",
    ),
    (
        "empty - 1|load A 20ft",
        "",
        "A 1 0 offset_ft={10|11}",
        "place: A is put on wagon 1 at 11 ft, where no place of 20 ft starts",
    ),
    (
        "empty - 1|load A 40ft",
        "",
        "A 1 0 tier={1|2}",
        "place: A is put on wagon 1 at 0 ft on top, where no place of 40 ft starts",
    ),
    (
        "load A 1 20ft offset_ft=10",
        "",
        "A 1 0 offset_ft={10|20}",
        "pinned place: A is put on wagon 1, but not in the place that it is pinned to",
    ),
    (
        "empty - 1 Well|load A 40ft 9t tier={1|2}",
        "",
        "A 1 0 tier=1",
        "pinned place: A is put on wagon 1, but not in the place that it is pinned to",
    ),
    (
        "stay S 1 Well {40|20}ft 9t|load A 40ft 9t",
        "",
        "A 1 0 tier=2",
        "double stack: A is put on wagon 1 on top, without a full bottom under it",
    ),
    (
        "stay S 1 Well 20ft 4t|stay T 1 20ft 5t|load A 40ft {9|9.001}t",
        "",
        "A 1 0 tier=2",
        "double stack: A is put on wagon 1 on top of a bottom that is lighter",
    ),
    (
        "stay S 1 Well 40ft {36|35.999}t|load A 40ft",
        "",
        "A 1 0 tier=2",
        "double stack: A is put on wagon 1 on top of a bottom that may be lighter",
    ),
    (
        "empty - 1 wagon_ft=80 axles=6 tiers=2|load A 40ft|load T 40ft",
        "",
        "*T 1 0 tier=2 offset_ft=40;A 1 70 tier=1 offset_ft={0|40}",
        "double stack: A is put on wagon 1 under T",
    ),
    (
        "unload A 1 Well 40ft|unload T 1 40ft tier=2",
        "",
        "T 1 {0|140};A 1 70",
        "double stack: A is lifted from under T",
    ),
    # Weights and dangerous goods
    (
        "stay S 1 20ft 20t payload_t=40|load A 20ft {20|20.001}t",
        "",
        "A 1 0",
        "payload: A brings wagon 1 to 40.001 t, over its 40 t",
    ),
    (
        "unload U 1 20ft 21t payload_t=40|load A 20ft 20t",
        "",
        "U 1 {0|140};A 1 70 offset_ft=20",
        "payload: A brings wagon 1 to 41 t, over its 40 t",
    ),
    (
        "stay S 1 20ft {4|4.001}t payload_t=40|load A 20ft",
        "",
        "A 1 0",
        "payload: A brings wagon 1 to 40.001 t, over its 40 t "
        "(with no full weight given, A may weigh up to 36 t)",
    ),
    (
        "stay S 1 20ft {1|1.001}t payload_t=40|load A 20ft kind=tank",
        "",
        "A 1 0",
        "payload: A brings wagon 1 to 40.001 t, over its 40 t "
        "(with no full weight given, A may weigh up to 39 t)",
    ),
    (
        "stay S 1 20ft {16.5|16.501}t payload_t=40|load A 20ft net_t=20",
        "",
        "A 1 0",
        "payload: A brings wagon 1 to 40.001 t, over its 40 t "
        "(with no full weight given, A may weigh up to 23.5 t)",
    ),
    (
        "empty - 1 Sgns|load A 40ft {40|40.001}t",
        "max_axle_t=15",
        "A 1 0 offset_ft=10",
        "axle load: wagon 1 leaves with 15.00 t on an axle, over 15 t",
    ),
    (
        "empty - 1 Sgns|load A 20ft {27.886|27.887}t",
        "",
        "A 1 0 offset_ft=40",
        "bogie balance: wagon 1 leaves with 35.9 t on one bogie and 12.0 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "stay S 1 Sgns 20ft 30t offset_ft=0 payload_t=70|load A 20ft {1t|}",
        "max_axle_t=25",
        "A 1 0 offset_ft=40",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1 (with no full weight given, A may weigh up to 36 t)",
    ),
    (
        "stay S 1 Sgns 20ft 30t offset_ft=0|unload U 1 20ft 9t offset_ft=40",
        "max_bogie_ratio={3.2|3.1}",
        "U 1 0",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3.1 to 1",
    ),
    (
        "stay S 1 9t tare_t=20|empty - 2|load A {11|11.001}t",
        "max_train_t=60",
        "A 2 0",
        "train weight: the train leaves with 60.001 t, over its 60 t",
    ),
    (
        "stay S 1 50t train=T|empty - 2 train=T|stay R 3 9t train=U|load A {0t|}",
        "max_train_t=40",
        "A 2 0",
        "train weight: train T leaves with 140 t, over its 40 t "
        "(with no full weight given, A may weigh up to 50 t)",
    ),
    (
        "stay S 1 hazard=1.1D|empty - 2 wagon_ft=40 axles={4|2}|empty - 3|load A hazard=3",
        "",
        "A 3 0",
        f"hazard separation: S on wagon 1 and A on wagon 3 are too close; {RID}",
    ),
    (
        "stay S 1 hazard=5|empty - 2 wagon_ft=40 length_m={18|17.9}|empty - 3|load A hazard=1",
        "",
        "A 3 0",
        f"hazard separation: S on wagon 1 and A on wagon 3 are too close; {RID}",
    ),
    (
        "stay S 1 20ft hazard={1.4S|1.3}|load A 20ft hazard=2.1",
        "",
        "A 1 0",
        f"hazard separation: S on wagon 1 and A on wagon 1 are too close; {RID}",
    ),
    (
        "stay S 1 hazard=8|empty - 2 length_m={30|29.9}|empty - 3|load A hazard=3",
        "separation=[(8, 3, '30m')]",
        "A 3 0",
        "hazard separation: S on wagon 1 and A on wagon 3 are too close; "
        "classes 8 and 3 need 30 m between them",
    ),
    (
        "empty - 1|empty - 2|empty - 3|load A hazard=8",
        "separation=[('dangerous', 'locomotive', 2)]",
        "A {3|2} 0",
        "hazard separation: A on wagon 2 needs 2 wagons between it and the locomotive",
    ),
    (
        "stay B 1 Well 40ft|stay T 1 {40|53}ft|stay C 2 Well 40ft|load A 53ft",
        "",
        "A 2 0 tier=2",
        "long tops: T on wagon 1 and A on wagon 2 are long tops on neighbouring wells",
    ),
    (
        "stay B 1 Well 40ft|unload T 1 53ft|stay C 2 Well 40ft|load A 53ft",
        "",
        "T 1 {0|200};A 2 100 tier=2",
        "long tops: A is put on wagon 2 while the long top T is on the next well",
    ),
    (
        "stay S 1 hazard=3|empty - 2|empty - 3|load A hazard=5.1",
        "separation=[(5, 3, 1)]",
        "A {3|2} 0",
        "hazard separation: S on wagon 1 and A on wagon 2 are too close; "
        "classes 5 and 3 need 1 wagon between them",
    ),
    (
        "stay S 1 20ft hazard={5.2|5}|load A 20ft hazard=3",
        "separation=[(5.1, 3, 0)]",
        "A 1 0",
        "hazard separation: S on wagon 1 and A on wagon 1 are too close; "
        "classes 5.1 and 3 need 0 wagons between them",
    ),
    (
        "stay S 1 hazard=3 train={S|T}|empty - 2 train=T|load A hazard=3",
        "separation=[(3, 3, 1)]",
        "A 2 0",
        "hazard separation: S on wagon 1 of train T and A on wagon 2 of train T are too close; "
        "classes 3 and 3 need 1 wagon between them",
    ),
    (
        "stay S 1 hazard={8|3}|empty - 2|load A hazard=5.1",
        "separation=[(5.1, 3, 1), (8, 2, 1)]",
        "A 2 0",
        "hazard separation: S on wagon 1 and A on wagon 2 are too close; "
        "classes 5.1 and 3 need 1 wagon between them",
    ),
    # The stacks
    ("unload A 1 arrives_s=50", "", "A 1 {50|49}", "arrival: A starts at 49 s, before 50 s"),
    (
        THREE + "|load A stack=3",
        "",
        "A 1 0 end_s={110|70}",
        "lift time: A takes 110 s with 40 s of carrying, not 70 s",
    ),
    (
        THREE + "|load A stack=3",
        "crane={'start_stop_s': 5}",
        "A 1 0 end_s={115|110}",
        "lift time: A takes 115 s with 45 s of carrying, not 110 s",
    ),
    (
        THREE + "|load A stack=2.{1|3}",
        "crane={'trolley_m_min': 60}",
        "A 1 0 end_s=90",
        "lift time: A takes 120 s with 50 s of carrying, not 90 s",
    ),
    (
        THREE + "|collect A stack=1.1.2|stored S stack=1.1.{1|3}",
        "",
        "A 0 0",
        "pile: A is picked up at 1.1.2 from under S",
    ),
    (
        THREE + "|collect A stack=1.1.1|collect B stack=1.1.2",
        "",
        "A 0 {70|0};B 0 {0|70}",
        "pile: A is picked up at 1.1.1 from under B",
    ),
    (
        THREE + "|collect A stack=1.1.1|load B stack=1.{2|1}.2",
        "allow_left_behind=True",
        "A 0 0",
        "pile: A is picked up at 1.1.1 from under B",
    ),
    (
        THREE + "|load A stack=3|collect B stack=3",
        "",
        "A 1 0 end_s=110;B 0 {150|149}",
        "travel time: B starts at 149 s (2 min); "
        "the crane is free at stack place 3 at 150 s (2 min)",
    ),
    (
        THREE + "|collect A stack=1.1|collect B stack=1.3",
        "crane={'trolley_m_min': 60}",
        "*A 0 0;B 0 {110|109}",
        "travel time: B starts at 109 s (2 min); "
        "the crane is free at stack place 1.3 at 110 s (2 min)",
    ),
    (
        f"unload A {ONE} stack=1.1.1|collect A",
        "",
        "A 1 {0|70};A' 0 {70|0}",
        "set down first: A is picked up at 1.1.1 before it has been set down there",
    ),
    (
        THREE + "|collect A stack=1.1.1|deliver B stack=1.1.{1|2}",
        "",
        "A 0 0;B 0 70",
        "pile: B is set down at 01.01.2, with nothing under it",
    ),
    (
        THREE + "|stored A stack=1.1.4|deliver B stack=1.{2.1|1.5}",
        "",
        "B 0 0",
        "pile: B is set down at 01.01.5, above the highest tier, which is 4",
    ),
    (
        THREE + "|load A stack=1.1.1|deliver B stack=1.1.{2|1}",
        "allow_left_behind=True",
        "B 0 0",
        "pile: B is set down at 01.01.1, which is taken",
    ),
    (
        THREE + "|collect A stack=1",
        "",
        "A {0|1} 0",
        "own wagon: A belongs at the stacks, not on wagon 1",
    ),
    (THREE + "|load A stack=1", "", "A {1|0} 0", "known wagon: A is lifted at no wagon"),
    (
        THREE + "|load A stack=3",
        "crane_reach=((1, {3|2}),)",
        "A 1 0 end_s=110",
        "reach: crane 1 does not reach A at wagon 1 and 3",
    ),
    (
        THREE + "|load A stack={2|3}|collect B stack=4",
        "crane_count=2",
        "A 1 0 end_s={90|110};B 0 0 2",
        TOO_CLOSE.format(1),
    ),
    (
        THREE + "|load A stack=1|collect B stack=4",
        "crane_count=2, crane={'start_stop_s': 5}",
        "A 3 0 end_s=115;B 0 {140|139} 2",
        TOO_CLOSE.format(3),
    ),
    (
        THREE + "|load A stack=1|collect B stack=4",
        "crane_count=2",
        "B 0 0 2;A 3 {70|69} end_s={180|179}",
        TOO_CLOSE.format(3),
    ),
    (
        THREE + "|load A stack=3|collect B stack=4",
        "crane_count=2, crane_start=(1, 9)",
        "*A 1 0 end_s=110;B 0 {110|109} 2",
        "crane gap: crane 2 lifts B at stack place 4 before crane 1 can be clear of it",
    ),
    (
        f"unload A {ONE} 20ft|unload B 1 20ft {{|stack=1}}",
        TWINS,
        "A 1 0;B 1 0",
        "twin lift: A and B are not both between a wagon and a truck",
    ),
]
# The same for what is no fault of the plan's, and so makes a wagon unsafe.
UNSAFE = [
    (
        "empty - 1 payload_t=40|load A 20ft 28t|load B 20ft {12|12.001}t",
        "",
        "*A 1 0;*B 1 70",
        "payload: wagon 1 leaves with 40.001 t, over its payload of 40 t",
    ),
    (
        "empty - 1|load A 20ft|load B 20ft",
        "",
        "*A 1 0 offset_ft=0;*B 1 70 offset_ft={20|10}",
        "wagon length: wagon 1 has no room for both A and B",
    ),
    (
        "empty - 1|load A 20ft",
        "",
        "*A 1 0 offset_ft={10|11}",
        "place: A is on wagon 1 at 11 ft, where it has no place",
    ),
    (
        "empty - 1 destination=X|empty - 2 destination=Y|load A destination=X",
        "",
        "*A {1|2} 0",
        "destination: A is on wagon 2, which does not go where it has to",
    ),
    (
        "empty - 1 train=S|empty - 2 train=T|load A train=S",
        "",
        "*A {1|2} 0",
        "destination: A is on wagon 2 of train T, which does not go where it has to",
    ),
    (
        "{stay|unload} U 1 Well 40ft|load A 40ft",
        "",
        "*A 1 0 tier=2",
        "double stack: U is on wagon 1 under a load, and so cannot come off",
    ),
    (
        "stay S 1 Well {40|20}ft|load A 40ft",
        "",
        "*A 1 0 tier=2",
        "double stack: A is on wagon 1 on top, without a full bottom under it",
    ),
    (
        "stay S 1 Well 40ft 5t|stay A 1 40ft {5|5.001}t tier=2",
        "",
        "",
        "double stack: A is on wagon 1 on top of a bottom that is lighter",
    ),
    (
        "stay S 1 Well 40ft {|0t}|stay A 1 40ft 5t tier=2",
        "",
        "",
        "double stack: A is on wagon 1 on top of a bottom that is lighter",
    ),
    (
        "stay S 1 Sgns 20ft {27.886|27.887}t offset_ft=0",
        "",
        "",
        "bogie balance: wagon 1 leaves with 35.9 t on one bogie and 12.0 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "stay S 1 Sgns 20ft 30t offset_ft=0|stay T 1 20ft offset_ft=40 {|0t}",
        "",
        "",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "empty - 1 Sgns|load A 20ft 30t|load B 20ft 9t",
        "allow_left_behind=True",
        "*A 1 0 offset_ft=0{;B 1 70|}",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "unload U 1 Sgns 20ft 9t offset_ft=40|load A 20ft {27|30}t",
        "",
        "*A 1 0 offset_ft=0;U 1 70",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "stay S 1 Sgns 40ft {40|40.001}t offset_ft=10",
        "max_axle_t=15",
        "",
        "axle load: wagon 1 leaves with 15.00 t on an axle, over 15 t",
    ),
    (
        "stay S 1 {20|20.001}t tare_t=20|unload U 2 9t",
        "max_train_t=40",
        "U 2 0",
        "train weight: the train leaves with 40.001 t, over its 40 t",
    ),
    (
        "stay S 1 hazard=3|{unload|stay} T 2 hazard=3",
        "separation=[(3, 3, 1)]",
        "{T 2 0|}",
        "hazard separation: S on wagon 1 and T on wagon 2 are too close; "
        "classes 3 and 3 need 1 wagon between them",
    ),
    (
        "stay S 1 20ft hazard=3|stay T 1 20ft hazard={8|3}",
        "separation=[(3, 3, 0)]",
        "",
        "hazard separation: S on wagon 1 and T on wagon 1 are too close; "
        "classes 3 and 3 need 0 wagons between them",
    ),
    (
        "stay S 1 Sgns 20ft 30t offset_ft=0|stay T 1 20ft offset_ft=40 {|0t}|empty - 2|"
        "load A 2 40ft 9t",
        "",
        "*A 2 0",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "stay S 1 Sgns 20ft offset_ft=40 {|0t}|unload U 1 20ft 9t offset_ft=20|load A 20ft 30t",
        "",
        "*A 1 0 offset_ft=0;U 1 70",
        "bogie balance: wagon 1 leaves with 37.9 t on one bogie and 12.1 t on the other; "
        "the most is 3 to 1",
    ),
    (
        "stay S 1 Sgns 40ft {1|50}t offset_ft=0",
        "max_axle_t=10, max_bogie_ratio=9",
        "",
        "axle load: wagon 1 leaves with 22.87 t on an axle, over 10 t",
    ),
]


def evaluated(case, side):
    """The day on one side of each {a|b}."""
    cargo, settings, steps = (
        re.sub(r"\{([^{}]*?)\|(.*?)\}", rf"\g<{side}>", text) for text in case[:3]
    )
    keywords = ast.parse(f"f({settings})", mode="eval").body.keywords
    given = {word.arg: ast.literal_eval(word.value) for word in keywords}
    if "stack=" in cargo:
        given |= {
            "stacks": Stacks(20, row_m=20),
            "crane": Crane(speed_m_min=60, **given.pop("crane", {})),
        }
    if "out" in given:
        given["crane"] = Crane(out=given.pop("out"))
    problem = rows(cargo, **given)
    steps = list(filter(None, steps.split(";")))
    schedule = timed(problem, *(step.lstrip("*") for step in steps))
    done = [lift for lift, step in zip(schedule, steps, strict=True) if step.startswith("*")]
    return evaluate(with_values(problem, done=done), schedule)


def english_in(violation):
    """The words that are left in its Korean, apart from units and the names in these cases."""
    words = re.findall(r"\b[a-z]{2,}", in_words(violation.described, "ko"))
    return [word for word in words if word not in ("ft", "any")]


def said(faults):
    return list(map(str, faults))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[-1].partition(":")[0])
def test_a_rule_is_kept_at_its_limit_and_broken_just_past_it(case):
    assert said(evaluated(case, 1).violations) == []
    broken = evaluated(case, 2).violations
    assert said(broken) == [case[-1]]
    assert english_in(broken[0]) == []


@pytest.mark.parametrize("case", UNSAFE, ids=lambda case: case[-1].partition(":")[0])
def test_a_wagon_is_safe_at_its_limit_and_named_just_past_it(case):
    safe, unsafe = evaluated(case, 1), evaluated(case, 2)
    assert (safe.violations, safe.unsafe, unsafe.violations) == ((), (), ())
    assert said(unsafe.unsafe) == [case[-1]]
    assert english_in(unsafe.unsafe[0]) == []
    named = list(dict.fromkeys(re.findall(r"wagon (\d)", case[-1])))
    assert [str(wagon.position) for wagon in unsafe.unsafe[0].wagons] == named


def test_balance_may_be_met_exactly():
    problem = rows("empty - 1 Sgns|load A 40ft 30t", max_bogie_ratio=1)
    assert said(evaluate(problem, timed(problem, "A 1 0 offset_ft=10")).violations) == []


def test_an_unload_is_at_fault_only_if_the_wagon_is_sure_to_be_unsound_and_came_sound():
    cargo = "stay S 1 Sgns 20ft 30t offset_ft=0|unload U 1 20ft {} offset_ft=40"
    for units, broken in [
        (cargo.format(""), ["bogie balance"]),
        (cargo.format("9t") + "|stay T 1 20ft offset_ft=20", []),
    ]:
        problem = rows(units)
        plan = evaluate(problem, timed(problem, "U 1 0"))
        assert ([fault.rule for fault in plan.violations], plan.unsafe) == (broken, ())


def test_every_lift_that_starts_too_soon_is_named():
    problem = rows("unload A 1 ready_s=9|unload B 2 ready_s=999", now_s=5)
    plan = evaluate(problem, timed(problem, "A 1 0", "B 2 95"))
    assert [fault.rule for fault in plan.violations] == ["ready time"] * 2


def test_where_no_place_keeps_the_rules_the_one_that_breaks_fewest_is_judged():
    problem = rows("empty - 1 Sgns|load A 20ft 61t")
    plan = evaluate(problem, timed(problem, "A 1 0"))
    assert [fault.rule for fault in plan.violations] == ["payload"]


def test_a_wagon_must_be_one_of_the_problems():
    problem = rows("empty - 1|load A")
    (lift,) = timed(problem, "A 1 0")
    assert said(evaluate(problem, [lift]).violations) == []
    assert said(evaluate(problem, [replace(lift, wagon=Wagon(2))]).violations) == [
        "known wagon: A is lifted at wagon 2, which is not listed"
    ]


def test_a_lift_already_made_must_be_listed_as_it_was():
    problem = rows("unload A 1|unload B 2")
    done = timed(problem, "A 1 0", "B 2 95")
    problem = with_values(problem, done=done)
    assert said(evaluate(problem, done[::-1]).violations) == []
    assert said(evaluate(problem, done[:1]).violations) == ["lifts already made: step 2 was B"]


def test_every_rule_has_a_case():
    sources = (path.read_text("utf-8") for path in Path(checker.__file__).parent.glob("*.py"))
    pattern = r'(?:Violation\(\s*|rule = |else |yield |faults\[)"([a-z ]+)"'
    named = {
        rule for source in sources if "Violation(" in source for rule in re.findall(pattern, source)
    }
    tested = {case[-1].partition(":")[0] for case in CASES} | {"known wagon"}
    assert len(named) > 20
    assert named - NOT_RULES <= tested
