# The English of the documents and the pages, which ask for it by key. See messages.py.
title: Crane plan
work_order: Work order
optimal: "Optimal: no better plan exists"
unsafe: "Not safe to leave: see the warnings"
must_not_leave: "{wagons} must not leave so. {fault}. This plan does not mend that."
wagon_named: Wagon {position}
wagon_of_train: "{wagon} of train {train}"
within: At most {gap}% above the optimum
unbounded: A valid plan; not proved optimal
interrupted: Stopped early; this is the best plan so far.
how: α = {alpha}, solver {solver}
makespan: Crane finishes
tenant_time: Tenant time
objective: Objective
travel: Crane travel
mean_peak: Tenants in the yard, mean and peak
minutes: "{minutes} min"
savings: Minutes saved
against: Against
crane_saved: Crane
tenants_saved: Tenants
objective_saved: Both, weighted
saving_hint: A negative figure is time that this plan gives up for the other measure.
sweep: One pass along the train
by_tenant: One tenant after another
own_plan: Your own order
no_valid_plan: finds no valid plan
breaks_rules: breaks these rules
moved: Windows that moved
none_moved: No window has moved enough to ring its tenant.
was: Was
now: Now
no_lifts: no lifts
over_time: The plan over time
chart_hint: Point at a lift or tap it for details.
path: Crane at wagon
windows: Tenant windows
in_yard: Tenants in the yard
windows_and_turns: Tenant windows, and turn times at the stacks
in_yard_with_trucks: Tenants and trucks in the yard
time_axis: Seconds from the start
deadline: deadline
replanned: re-planned
before_after: The train before and after
lifts: Lifts
as_loaded: Train
tenants: Tenants
notes: Notes on the manifest
step: Step
container: Container
move: Move
tenant: Tenant
train: Train
wagon: Wagon
wagon_number: Painted number
destination: Destination
size: Size (ft)
weight_t: Weight (t)
payload_t: Payload (t)
ready_s: Ready
due_s: Due
start_s: Start (s)
end_s: End (s)
start_time: Start time
end_time: End time
window_min: Window (min)
lift_count: Lifts
priority: Priority
queue: Queue
arrives: Arrives with
leaves: Leaves with
done: Done
unload: unload
load: load
stay: stays
empty: empty
curve: Crane time against tenant time
curve_hint: Pick a point or a row to see its plan.
curve_complete: "The curve is complete and proved: {count} in all."
curve_partial: "Proved to be on the curve: {proved} of these {count}. Others may be missing or beaten."
curve_weighted: Tenant time is weighted by priority.
point: Plan
point_work_order: Work order of plan {number}
point_is_chosen: This is the best plan for the run's own α, which its other files show.
stand_in_rule: CP-SAT found no plan within its limits, so this one is from a rule of thumb.
stand_in_annealing: CP-SAT found no plan within its limits, so this one is from the annealer.
proved: proved
unproved: not proved
proof: Proof
alphas: Best for α
no_alpha: no α reaches it
fastest: The crane finishes soonest with this plan.
trade: Against plan {other}, {crane} more crane minutes save tenants {tenants}.
makespan_min: Crane finishes (min)
tenant_min: Tenant time (min)
unnamed: (no tenant)
warnings: Check before use
inspection: Railcrane checks only the rules that it has been given. The railway's own wagon inspection still applies.
first_issue: First plan, issued {issued}
revision: Revision {number}, issued {issued}
draft_issue: "DRAFT of revision {number}: not issued"
page_word: Page
draft_first: "DRAFT: not issued"
replaced_issue: "REPLACED, do not use: {issue}"
as_of: re-planned from {time}
within_aims: At most {gap}% above the best plan that loads as much and is as punctual
length_of_time: "{minutes} min {seconds} s"
# Places
place: Place
offset_ft: Offset (ft)
tier: Tier
top: top
bottom: bottom
front_deck: front deck
rear_deck: rear deck
front: front
middle: middle
rear: rear
whole: full length
from_front: "{feet} ft ({metres} m) from the front"
front_hint: The front is the end nearer to wagon 1.
loaded_train: The train as it departs
wagon_type: Type
wagon_ft: Length (ft)
axle_t: Heaviest axle (t)
max_axle_t: Axle limit (t)
kind: Kind
swap_body: Swap body
trailer: Trailer
takes_no_load: ⚠ takes no load
hazard: Hazard
hazard_class: ◆ DANGER class {classes}
load_of: "{weight} of {limit} t"
axle_of: axle {weight} of {limit} t
train_weight: "{weight} t with the wagons"
drawing_key: Drawn to scale. A dashed unit stays aboard; ◆ marks dangerous goods.
# Cranes
crane: Crane
crane_number: Crane {number}
cranes: Cranes
lifting_min: Lifting (min)
travel_min: Travel (min)
waiting_min: Waiting (min)
note: Note
crane_out: Crane {crane} is out at wagon {at}. No crane passes it.
crane_out_until: Crane {crane} is out at wagon {at} until {until}. No crane passes it.
twin: Twin lift
break: break
breaks: "Breaks: {times}"
after_break: After the break, {time}
wait_for_crane: Wait until crane {crane} has done {container} and is clear
wait_until: Wait until {time}
wait_for_truck: Wait until {time} for the truck
give_way_first: "First give way to crane {crane}: move to {where}"
give_way_after: "Then give way to crane {crane}: move to {where}"
at_wagon: wagon {number}
past_wagon: "{count} past wagon {number}"
# What does not fit, or is late
left_behind: Left behind
left_summary: "Left behind: {names}, {feet} ft in all. Loaded: {loaded} ft."
most_loadable: No plan loads more than {feet} ft.
still_expected: "Still expected, with no place in the yard, no firm and no arrival time: {names}."
not_arrived: "It is still expected. {reason}"
reason: Reason
no_wagon: No wagon goes where it is going
no_sound_wagon: No sound wagon goes where it is going
too_long: No wagon has a place for its length
too_heavy: It is heavier than any wagon may carry
out_of_reach: No crane reaches a wagon that could take it
truck_late: Its truck is not ready until {ready}, too late for {due}
no_room: "No room: no place of {feet} ft is free"
no_time: No time to load it by {due}
not_fitted: No plan with it was found that keeps the other limits
would_break: Where there is room, it would break {rules}
default_payloads: ". The payload of wagon {positions} is a default for its type, and the painted one may be higher"
rule payload: the wagon's payload
rule axle load: the axle limit
rule bogie balance: the balance between the bogies
rule train weight: the train's weight limit
rule hazard separation: the separation of dangerous goods
rule long tops: the bar on long tops side by side
rule double stack: the stacking rules
rule wagon length: the wagon's length
rule pocket: a trailer's need of a pocket
rule defective wagon: the bar on loading a defective wagon
rule place: the wagon's places
rule destination: the destination
train_late: "{train} is {late} late for {due}."
load_late: "{container} is {late} late for {due}."
the_train: The train
train_named: Train {name}
# Revisions
what_changed: What changed
ring: Firms to ring
new_places: Loads with a new place
no_new_places: No load has a new place.
new_place: New place
changes_summary: "Windows moved: {windows}. Loads with a new place: {places}."
dropped: "No longer lifted: {names}."
not_planned: not planned
called_early: "{tenant} is called {early} earlier than it was told, because {why}."
because_train: "{train} must leave by {due}"
because_load: "{container} is due at {due}"
because_none: no plan that keeps the promise was found
promises_free: Nobody is called earlier than they were told. No gain was found in calling anyone earlier.
promises_cost: Keeping the promised times costs {cost} ({share}%) against the best plan found without them (promises=free).
notices: Notices for the firms
notice: "{tenant}: your lifts for {train} are from {start} to {end}. To collect: {unloads}. To deliver: {loads}."
notice_was: This replaces {interval}.
notice_none: "{tenant}: there are no more lifts for you on {train}."
notice_left: "Not on this train: {containers}."
notice_order: "In this order: {containers}."
loads_others: leaves behind a load with a higher claim, so its times are no fair comparison
loads_less: loads {feet} ft less
tenant_number: Tenant {number}
not_known: not known
# The stacks
collect: collect
deliver: deliver
stored: stored
stack: Stack
pickup: From
setdown: To
shift: shift
to_stack: To stack
dug_for: To clear the way for {container}
digs: Digs
dig_hint: A unit that is shifted stays at its new place.
truck: Truck
stack_at: Stack {place}
the_stacks: Stacks
window_of: For
from_ready_hint: A window opens when its first truck is ready.
notice_trucks: "{tenant}: your trucks at the stacks are served as they come. If they are on time, they can leave by: {times}."
wait_for_train: Wait until {time} for the train
along_rail: "{metres} m along the rail"
path_in_metres: Crane on the rail (m)
loaded_travel: loaded
empty_travel: empty
of_it_loaded: "{minutes} loaded"
crane_time: What the crane's time goes on
digging_min: Digs and other shifts (min)
carry_min: Loaded travel (min)
empty_min: Empty travel (min)
fcfs: First come, first served, and wagons head to tail
nearest: The nearest waiting truck, or else the nearest lift of the train
foresight: This is the better of two simple rules. They react to trucks as those come, while the plan knew every arrival beforehand, so a real day will save less.
turn_summary: "Trucks' turn time: {mean} on average, {p95} or less for 95%, and {longest} at most ({count} in all)"
turn_mean: Turn time, mean
turn_tail: Turn time, 95% and longest
longest_turns: The longest turn times
turn_hint: A turn time runs from a truck's arrival to the end of its last lift. The file trucks.csv lists all trucks.
trucks: Trucks
arrival: Arrives
leaves_at: Leaves
turn_min: Turn time (min)
is_later: It misses due times by {late} more.
yard_plan: The yard from above
track_named: Track {name}
row_named: Row {row}
bay_named: Bay {bay}
pile for-train: A pile for a train.
pile for-truck: A pile for trucks.
pile stored: Only stored units.
yard_key: To scale along the rail. The number on a pile is its height; point at it for its units.
yard_at: The stacks at
carry_key: A line joins each unit's pile to its wagon.

# The planner's page
app: Railcrane
skip: Skip to the content
other_language: 한국어
new_train: New train
home_title: Plan a train
drop: Drop a workbook or CSV file here, or the wagon list and the load list together
choose: or choose one
open_file: Open
paste: Paste cells from a spreadsheet
paste_hint: Copy the table with its headings.
read_cells: Read these cells
examples: Or open an example
example data05: A short train
example real-train: "33 wagons with late trucks"
example mixed-wagons: An overbooked train of long wagons
example double-stack: Double stack
example twin-lift: "20 ft boxes for twin lifts"
example stacks: A train loaded from the stacks
example terminal-day: A whole shift with three trains
synthetic: The examples are made up.
earlier: Earlier plans
none_yet: None yet.
one_person: This page is for this computer, and has no accounts. Only a crane's screen can be opened elsewhere, with its code.
compiling: "Railcrane is preparing its solvers: {done} of {count} parts are done. You can plan meanwhile, but a plan may wait a minute or two."
damaged: Its files are damaged
older: Older plans
clear: Clear old plans
older_than: Older than (days)
days_wanted: Give the age as a whole number of days.
show_what_goes: Show what would go
would_clear: These lists have not changed for {days} days. Each is deleted for good, with its shift, its plans and their copies in MLflow on this computer.
copies_stay: The copies in {server} stay.
these_go: These go
go_if_ticked: These shifts are in force, and go only if you tick them
all_of_these: All of these
not_cleared: "The plans stay, as MLflow could not be cleared: {reason}"
nothing_so_old: Nothing is older than {days} days.
keep_them: Keep them
delete_them: Delete them
made_at: Made
version: Version
result: Result
first_plan: First plan
revision_number: Revision {number}
no_plan: No plan
done_by: Done by {time}
done_in: Done in {time}
too_large: This file is larger than 5 MB, which is the limit.
nothing_given: Choose a file, or paste some cells.
not_found: There is no such page.
went_wrong: Something went wrong. Your plans are safe.
busy: Too many plans are waiting. Try again when one has finished.
go_back: Go back and correct it; what you typed is kept.
# Understanding the file
understood: How the file was understood
counts: "Unloads: {unloads} · Loads: {loads} · Wagons: {wagons} · Firms: {tenants}"
problems: This must be put right first
problems_hint: Say below what a column means, or correct the file and open it again.
show_row: Show the row
columns: Columns
column: Column
heading: Heading
example_value: For example
meaning: Meaning
how ignored: not used
how guessed: guessed
how known: recognised
how given: your choice
moves_unknown: Words for moves that are not known
weight_unit: Weights with no unit are in
column ignore: Do not use it
status ok: "Fine: plan it"
status cancelled: Cancelled
status hold: "On hold: not lifted today"
status defective: The wagon takes no load
questions: Questions about this list
questions_hint: Nothing is planned until these are answered. An answer holds for every list with the same headings, and you can change it below.
keep_answers: Keep these answers
ask_again: Forget this, and ask again
newer_list_waits: This newer list goes to the shift once its questions are answered.
about units_with_wagons: Units that name a wagon
about units_with_places: Units that name a stack place
about unlisted_wagons: Wagons that only a load names
about wagon_length_m: The wagons' length
about place_pattern: How places are written
about blocks: Block
about truck_words: Word for a truck
about distinct: Number that looks like another
answer ignore: Ignore the whole column
answer units_with_wagons unloads: Unloads
answer units_with_wagons loads: Loads for those wagons
answer units_with_places stock: The stock
answer units_with_places loads: Loads
answer unlisted_wagons empty: Unlisted wagons arrive empty
answer wagon_length_m: "{value} m"
answer place_pattern: A place, written as {value}
answer blocks: Block {block} begins at {value}
answer blocks truck: Block {block} comes by truck
answer truck_words: "{value} is a truck"
answer distinct: "{value} is another unit"
type wagon_length_m: Or in metres
type place_pattern: Or a place in this pattern
type blocks: Or at this bay.row
keep_choices: Keep these choices
kept_in: They are kept in {file}, for every list with these headings.
the_rows: The rows of the file
all_sheets: All sheets
# Settings
the_day: The day
optional: optional
prefer_train: Train out sooner
prefer_both: Both alike
prefer_trucks: Trucks wait less
more_settings: Other settings
stack_settings: Stacks and tracks
from first_lift: its first lift
from ready: its first truck
tracks_hint: The yard is remembered for later lists. Metres count from the head of the rail, and from the first row of the stacks.
truck_count: "Trucks at the stacks: {count}"
plan_it: Plan
check_again: Check again
bad_whole_number: "{field}: '{text}' is not a whole number."
bad_time: "{field}: '{text}' is not a time such as 14:30."
bad_break: A break needs a start and an end, such as 12:00-13:00, not '{text}'.
before_start: "{field}: {time} is long before the start at {start}. Times are on the 24-hour clock; did you mean {meant}?"
bad_number: "{field}: '{text}' is not a number."
# Solving
solving: Planning
state waiting: Waiting for another plan to finish…
state compiling: Preparing the solver for this kind of train. This happens once, and takes up to a minute…
state searching: Looking for a first plan…
state improving: "Best so far: {best}. Looking for a better one…"
state close: "Best so far: {best}, at most {gap}% above the optimum…"
stop: Stop and keep the best so far
# The result
print_order: Print the work order
print_crane: Print for crane {number}
none_left: This crane has no lifts left.
print: Print
download: Download the workbook
download_report: Download the report
to_shift: Lifts and trucks
copy: Copy
copied: Copied
newer: This plan is not the one in force.
open_it: Open the board
back_to_plan: Back to the plan
change_settings: Change the settings
kept_at: Kept in {folder}.
not_logged: "It is not logged to MLflow: {reason}"
cannot_be_met: This day cannot be met as it stands
none_found: No plan was found
ways_hint: These costs come from a quick search. The full one may lower them.
ways_out: Ways out
way left_behind: Leave loads behind
way late: Run late
way left_behind late: Leave loads behind and run late
costs_loads: "Loads left: {count} ({feet} ft)"
costs_time: Late by {late}
costs_nothing: A first try needed none of it
# The shift
shift_hint: Each tick and time is saved at once. Drag a step onto another row to give a lift that step and that crane. Choose a container to see why it is as it is, to move it or to pin it.
search_shortened: time_limit is cut to {seconds} s, the most that the page allows.
other_cranes: "{setting} is for {count} cranes, so it is not used."
crane_at: Crane now at wagon
crane_at_hint: One number for each crane. If blank – where this plan has it
outdated: An earlier Railcrane made this plan, and it does not hold by today's rules
outdated_files: Its files are here as they were made, for the record. Plan again before working from it.
out_of_date: The plan's files have been changed since {name} was written, so it is out of date. Print from the page, or plan again.
now_field: The time now
use_clock: Now
up_to_here: and all before
truck_at: Truck comes at
cancelled: Cancelled
cancelled_hint: A cancelled unload stays on its wagon.
firm_late: A whole firm is late
add_load: Add a load
replan: Re-plan
needs_name: The added load needs a container number or a name.
needs_both: For a late firm, give both the firm and the time.
# What a column can mean
column container: Container number
column move: "Move: unload, load…"
column tenant: Trucking firm
column position: Wagon's position
column wagon: Wagon
column serial: Row or wagon count
column wagon_number: Wagon's painted number
column destination: Destination
column train: Train
column size: Unit's size
column weight_t: Unit's gross weight
column net_t: Cargo's net weight
column unit_tare_t: Empty unit's weight
column hazard: Dangerous-goods class
column must_go: Must go
column ready_s: Truck's arrival
column due_s: Due time
column handling_s: Lift time
column priority: Firm's priority
column wagon_type: Wagon type
column wagon_ft: Wagon's loading length
column wagon_teu: Wagon's TEU
column axles: Axles
column tare_t: Empty wagon's weight
column payload_t: Wagon's payload
column length_m: Length over buffers
column tiers: Wagon's tiers
column axle_limit_t: The wagon's axle limit
column pockets: Has pockets for trailers
column top_ft: Longest unit on top
column kind: Kind of unit
column defective: The wagon takes no load
column wagon_status: The wagon's status
column hold: On hold
column wagon_mark: The wagon's reporting mark
column container_mark: The container's letters
column platform: Platform, A to E
column slot: Slot, such as AB1
column offset_ft: Place on the wagon
column tier: Top or bottom
column stack: Place in the stacks
column leaves_s: When it is expected to leave
column track: Track
column arrives_s: Train's arrival
column after: Comes after
column pinned_crane: Pinned to crane
column pinned_turn: Pinned turn
column turn_group: Group of turns
column truck: Truck
column weight_unit: Unit of the weights
column stack_block: Block in the stacks
column stack_row: Row in the stacks
column stack_tier: Tier in the stacks
column ready_date: Date of the truck's time
column due_date: Date of the due time
column arrives_date: Date of the train's arrival
column released: Released, yes or no
column damaged: Damaged, yes or no
column status: Status
column cancelled: Cancelled
in_force: In force
draft: Draft
to_draft: See the draft
orders_are_outdated: The cranes have worked live since this plan was issued. Re-plan, and issue new work orders.
not_planned_yet: Not in the drivers' plan yet
replan_hint: Press Re-plan for a draft. The drivers keep their plan until you issue it.
as_issued: As issued
going_on: Going on with it
gain: The draft gains
lateness: Late by
issue_it: Issue revision {number}
discard: Discard the draft
search_longer: Search longer
read_warnings: Read this draft's warnings before you issue it.
draft_outdated: The shift has changed since this draft was made. Re-plan, and issue that draft.
not_the_draft: That draft has been replaced or discarded, so nothing was issued.
nothing_in_force: This shift has no plan in force.
shift_goes_on: "The shift goes on: its ticks and changes are kept, and Plan makes a draft."
struck_hint: A struck-out value is that of the plan in force.
drag_loads: Drag a load to another place. A load that is there takes its old one. Or tap it, or press Enter on it.
board_key: Grey is loaded, a stronger colour is moved, and a black frame is pinned.
save: Save
saved: Saved
close: Close
offline: "Not saved yet: Railcrane does not answer. This tab sends it as soon as it does."
meanwhile: "Meanwhile: {what}"
replaced: This had been changed to {was} meanwhile. It is now {now}.
breakdown: A crane has broken down
out_at: It stands at wagon
out_until: Until
repaired: It works again
needs_position: For a breakdown, give the crane and the wagon at which it stands.
one_for_each_crane: Give one position for each crane; there are {count}.
newer_list: A newer export of this train
newer_list_hint: "Drop it anywhere on the board, or choose it:"
list_differs: How the newer list differs
differs new: "{subject} is new{fields}"
differs gone: "{subject} is no longer listed{fields}"
differs changed: "{subject}: {fields}"
another_train: This list has no container in common with the shift's. For another train, choose New train.
same_list: This list differs in nothing from the shift's.
already_listed: "{container} is in the list already."
bad_stack: A place in the stacks is such as 21.06.1, not '{text}'.
no_such_lift: That lift or that place is no longer in the shift.
not_in_force: "{container} is not ticked, because the plan in force has it elsewhere or not at all. Look at it, and tick again."
ticked_elsewhere: "{container} is ticked as lifted, and the plan in force would have it elsewhere. Untick it first."
not_to_come: "{container} has no lift to come that could be moved."
pinned_there: "Not moved: {container} is pinned there."
not_moved: "Not moved: {rules}."
replan_first: "Not moved, because the plan no longer fits the shift: {rules}. Re-plan first."
wait_for_draft: "Not moved: a draft is still being made."
plan_has_changed: "Not moved: the plan had changed meanwhile. Look at it, and move again."
move to place: Move it there
move to step: Move the lift
pin place: Pin its place
unpin place: Unpin its place
pin lift: Pin its turn and crane
unpin lift: Unpin its turn and crane
pinned place: place pinned
pinned lift: turn pinned
move_costs: finish {makespan_s} min, tenant time {tenant_time_s} min
move late_s: lateness {late_s} min
move early_s: firms called early {early_s} min
pace ahead: Crane {crane} is {minutes} min ahead.
pace behind: Crane {crane} is {minutes} min behind.
pace on_time: Crane {crane} is on time.
will_finish: Going on so, done by {time}.
departure_holds: The departure holds.
will_be_late: "{subject} would be {minutes} min late for {due}."
cannot_go_on: "The plan in force cannot be followed: {rule}."
why ahead: It is shifted while the crane is idle, to save time later.
why made: It had been lifted when this plan was made.
why unplanned: This plan does not have it.
why left: "It is left behind: {reason}."
why travel: "It waits for nothing: it starts at {time}, as soon as its crane has come from {other}."
why travel first: "It waits for nothing: it is its crane's first lift, at {time}."
why neighbour: It waits until {time}, when the other crane has done {other} and is clear.
why neighbour first: It waits until {time}, when the other crane is out of the way.
why break: It waits until the break ends, at {time}.
why truck: It waits for its truck, until {time}.
why other_lift: It waits until {time}, because {other} must be lifted first.
why train: It waits for its train, until {time}.
why now: "It waits for nothing: it starts at {time}, from when this plan was made."
why outage: It waits until its crane works again and is there, at {time}.
why promise: It waits until {time}, when {tenant} was told to come.
why choice: It could start before {time}, but a firm's trucks would then be tied up longer, or the yard would be too full.
why pinned: It is in this place because it is pinned there.
why only_room: It is on this wagon because no other that goes its way has room.
why only_legal: It is on this wagon because, where else there is room, it would break {rules}.
why others_cost: "Other wagons that could take it: {count}. The best of the nearest {tried} is {site}: {costs}."
why others_break: "Other wagons with room for it: {count}. None of the nearest {tried} will do. At {site}: {rule}."
history: History
undo: Undo
cannot_undo: That change is undone already, or has gone into a plan that is issued.
did open: The shift was opened.
did settings: Set {what}.
did list: "Took the newer list {name}. Differences: {count}."
did tick: "Lifted: {names}."
did untick: "Not lifted after all: {names}."
did truck: "Truck at {time}: {names}."
did truck blank: "Truck as listed again: {names}."
did cancel: "Cancelled: {names}."
did delay: "No truck of {tenant} comes before {time}."
did other: Something was reported.
did restore: "No longer cancelled: {names}."
did add: Added the load {name}.
did outage: Crane {crane} is out at wagon {at} until {until}.
did outage blank: Crane {crane} is out at wagon {at}.
did repair: Crane {crane} works again.
did now: The time was set to {time}.
did now blank: The time was cleared.
did cranes_at: "The cranes stand at: {what}."
did pin place: Pinned the place of {names}.
did unpin place: Unpinned the place of {names}.
did pin lift: Pinned the turn of {names}.
did unpin lift: Unpinned the turn of {names}.
did draft: Asked for a draft of revision {revision}.
did draft blank: Asked for a first plan.
did move place: "Moved {name} to wagon {wagon}, and pinned it: {costs}."
did move lift: "Moved {name} to step {step} and crane {crane}, and pinned it: {costs}."
did discard: Discarded the draft.
did issue: Issued revision {revision}.
did issue blank: Issued the first plan.
did undo: "Undone: {what}"

# Uncertain days
keeps_departure: Under the assumed noise, the departure is kept on {percent}% of days.
falls_short: No plan was found that keeps it on {percent}% of days.
with_margin: On {percent}% of days the work is done by {finish}. The times in the notices have the same margin.
drawn_days: "policy {policy}, simulated days: {count}"
recorded_day: the recorded day under policy {policy}
on_day: "Day {number}: {text}"
noise_is_assumed: The days are drawn from assumed noise, and not measured at a terminal.
no_real_policy: Hindsight is no real policy. It knows every time beforehand.
sim_figure: For each day
sim_mean: Mean
sim_interval: ± (95%)
sim_least: Least
sim_most: Most
sim_turn_mean_s: Mean turn time (min)
sim_turn_p95_s: Turn time, 95th percentile (min)
sim_turn_max_s: Longest turn time (min)
sim_late_s: Trains late, in all (min)
sim_punctual_share: Trains on time (%)
sim_on_time_share: No train late (% of days)
sim_wrong_notice_share: Notices wrong by over 5 min (%)
sim_tenant_time_s: Windows and turn times, in all (min)
sim_makespan_s: Last lift ends after (min)
sim_digs: Digs
days_in_turn: "{count} days, one after another, under the policy {policy}"
sim_left_behind: Loads left behind
sim_objective: Objective
sim_busy_s: Crane {number} busy (min)
sim_turns: Turn times, over all days
sim_queue: The queue over the day
sim_by_day: From day to day
sim_against_plan: Planned against actual, on the first day
sim_plan_of_trains: This policy plans only the work for the trains, without the other trucks.
sim_turn_axis: Turn time (min)
sim_trucks_axis: Share of trucks (%)
sim_queue_axis: Trucks in the terminal
sim_band: Eight days in ten
sim_days_axis: Days
sim_planned: As planned
sim_worked: As worked
sim_departure: Departure
sim_lifts_axis: Planned lifts made
sim_minutes_axis: Minutes from the start

# The first plan's yard, and mistakes that are asked about
track start_m: Begins at (m)
track across_m: Lies across at (m)
track reversed: Wagons count backwards
drop_mended: Drop the mended file here. Your settings stay.
distant_break: A break at {time} would be tomorrow. Times are on the 24-hour clock; did you mean {meant}? For the night, type 0{time}.
far_from_the_train: Is the crane really at wagon {position}? The last wagon is {last}.
half_typed_load: "The new load has no entry under “{field}”. Finish it, press Save to add it as it is, or clear it."
not_sent: The file was not sent, because Railcrane does not answer. Drop it again once it does.
head_of_rail: the head of the rail, and as far beyond as it goes
leaves_by: leaves at {time}
wagons_on_track: wagons {first}–{last} on track {track}
setting: a setting in the terminal's file
setting crane.out: the breakdown
setting crane.at: Crane now at wagon
setting crane.start: where the cranes start
setting crane.reach: the cranes' reach
setting crane.gap_m: the gap between cranes
setting crane.max_lift_t: the weight limit for twin lifts
setting stacks.zones: the zones of the stacks
setting synonyms: the lists of meanings below
setting units: the unit of weights below
setting deadline_s: Departure
setting wagon_types: the terminal's wagon types
setting sizes: the terminal's size codes

# A whole day, live
gate_and_cabs: Train times, the gate and live dispatch
live_dispatch: live dispatch
on_paper: paper work orders
go_live: Switch to live dispatch
go_paper: Switch to paper work orders
newer_list_taken: The cranes go by the newer list
is_live_hint: The cranes work by live dispatch, so a change here reaches them at once. Lifts are ticked in the cab, or beside the crane under “The day now”.
the_day_now: The day now
plan_and_changes: The plan, and other changes
no_connection: No connection to Railcrane. What is shown may be out of date, and nothing can be sent.
trucks_waiting: "Trucks waiting: {count}"
waited: Waited
where_to_wait: Where
near_bay: Near bay {bay}, until the crane names the place
crane_is_coming: crane {crane} is on it
lifts_made_of: "{made} of {count} lifts made"
departure_at_risk: The rest does not fit before it leaves.
came_at: Came at
comes_at: Comes at
train_is_in: It is in
nothing_to_do: Nothing to do yet
crane_is_down: Broken down
driver_not_told: The lift of {container} was taken back, and the driver has not confirmed it.
driver_is_told: I have told the driver
cannot_be_lifted: A driver cannot lift {container}. No crane is sent to it, or to what lies under it.
try_again: Try again
loading_is_stopped: "A train takes no more loads until its reports agree: {reason}."
loads_without_place: "These loads have no place on their train, and stay behind: {names}."
weight_unknown: weight not known
find: Find a container, a truck or a firm
all_cranes: All cranes
all_trains: All trains
all_firms: All firms
lift_state: State
lift_time: Time
from_and_to: From and to
is current: under way
is held: cannot be lifted
is waiting: truck is here
is unplaced: no place
is expected: to come
is made: made
is cancelled: cancelled
did arrive: "Came through the gate: {names}."
did missing: "Did not come with the train: {names}."
did train_in: "{train} came in at {time}."
did train_times: "{train} has new times. Arrival: {arrives}; departure: {due}."
did go_live: Live dispatch began.
did go_paper: The cranes went back to paper work orders.
did hold: A driver could not lift {name}.
did release: "{name} may be lifted again."
did withdrawn: The lift of crane {crane} was taken back.
did cab_code: Crane {crane} got a new code.
did no_cab_code: The code of crane {crane} was withdrawn.

# The gate
gate: Gate
gate_field: A container's or a truck's number
has_arrived: Has arrived
about_minutes: About {minutes} min
ask_the_planner: It has no lift in the plan. Ask the planner.
not_booked: "{number} has no booking. Add it?"
did_you_mean_unit: Or is it {name}, which the list has?
wrong_check_digit: Its check digit should be {digit}.
add_and_let_in: Add it, and let it in
needs_size: A unit that is delivered needs its size, such as 20 or 40HC.
is_not_stacked: "{container} is not in the stacks, or something else is booked to take it."
lift_is_cancelled: The lift of {container} is cancelled. Ask the planner.
has_no_truck: "{container} has no lift with a truck."
came_after_its_lift: The truck of {container} cannot have come after its lift was made.
was_made_before: The lift of {container} has been reported already, with another time.

# The cab
cab_screens: The cranes' screens
has_code: A tablet can open it with its code
has_no_code: No tablet can open it
new_code: New code
withdraw_code: Withdraw the code
code_of_crane: "The code of crane {crane}:"
code_hint: On its tablet, open {address} and type this. It is shown only now.
no_cab_address: Tablets cannot reach this Railcrane yet. The planner's guide says how to start it for them.
code_field: This crane's code, from the planner
wrong_code: That code does not open this screen, or has been withdrawn. Ask the planner for a new one.
open_screen: Open
cab_lost: NO CONNECTION. This lift may have changed.
tap_is_kept: Your tap is kept, and is sent as soon as there is a connection.
lift_taken_back: "STOP. Do not lift {container}: that lift has been taken back."
understood_it: Understood
made_it_already: I have made it already
something_else: It cannot be made, or went elsewhere
cannot_be_made: It cannot be made
other_wagon: The wagon that it went on
other_place: The place that it went to, as bay.row.tier
went_elsewhere: It went there
no_such_wagon: This train has no wagon '{text}'.
cab_on_paper: Work by the paper work order
likely_next: Probably next

# After the shift
planned_and_actual: Planned and actual
planned: Planned
actual: Actual
review_hint: The first plan knew each truck's booking and took it as exact, so a real day's turn times are longer. A crane is idle between its lifts, up to its last.
lifts_left: "The shift is not over. Lifts that are not made: {count}."
trucks_served: Trucks served
turn_95: Turn time, 95% of trucks
turn_longest: Turn time, longest
idle_of_crane: Crane {crane} idle
the_trains: Trains
last_lift: Last lift
download_actual: Download the day as it happened
actual_hint: "An analyst can replay it under another policy, from the first plan in {folder}."
