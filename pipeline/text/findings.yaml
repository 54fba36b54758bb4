# The English of what is found about a file, by the code that the API gives. See messages.py.
# An entry "CODE on page" replaces CODE on the planner's page, which has lists in place of settings.

# Parts of other messages
as_given: "{text}"
sentence: "{text!c}"
sheet: sheet '{name}'
row: row {number}
column: column {letters}
wagon: wagon {name}
wagon_of_train: "{wagon} of train {train}"
unit_at: "{name} ({location})"
unit_on: "{name} on {wagon}"
unit_at_step: "{name} ({at}, step {step})"
warning: "Warning: {text}"
notes: Notes
table_read: "Header in {header}: {read:#row} read, {left_out} left out"
table_headings: Column, Heading, Meaning, Unit, How, For example
joint: " and "
and_more: and {count:,} more
problems: "{file} has {count:,} problems:"
the_keys: the keys

# JSON
not_json: "it cannot be read as JSON at line {line}, character {character}: {reason}"
repeated_key: one of its objects has the key {key} twice
not_a_json_number: "{text} is not a number that can be read"
half_a_character: it has an escape from \ud800 to \udfff without its other half
levels: levels of nesting
not_a_list_of_rows: it must be a list of rows, each an object with a manifest's columns, or Portbase's train composition
not_an_object: a row must be an object, with a manifest's columns as its keys
nested_value: an object or a list of lists, and not a value

# Portbase's train composition
slot_of: wagon {wagon}, slot {slot}, {side}
not_portbase: "this is not as Portbase's train composition has it: {reason}"
given_twice: "{value} is given twice"
unknown_key: These keys are not Portbase's, and are not read
other_cargo_type: "{name} has the type '{type}', which does not agree with the slots that list it"
several_compositions: only one train composition can be planned at a time
no_composition: the list is not a train composition
shifted_unit: Each of these changes its slot, so it is unloaded, and loaded again under its number and 'shifted'
differs_from: "{name} has another value in {location}"
wagon_not_in_composition: These wagons are not in the train composition, and are passed over
unit_not_in_composition: These units are not in the train composition, and are not planned
composition_stands: These rows are left out, but what the train composition lists is still planned
length_from_slots: The composition gives no wagon types. From their slots and cargo, the wagons at these positions are taken to be {feet} ft long
size_from_slot: These units have no size, and are taken to be {feet} ft
slots_as_places: Slots are taken to divide each wagon evenly, with slot 1 at its front.
loads_free: A load may go on any wagon that the composition sends to the same terminals.
loads_kept: Each load stays on the wagon that the composition gives it, since a wagon's type, its places or a unit's size is not known. Give them in a second file, or the types in the setting fleet.
few_slots: These wagons have fewer slots than they could take units, so no load changes its wagon
hazards_unknown: The composition does not say whether these are dangerous, so they and all dangerous goods stay on the wagons that it gives them
type_from_fleet: By the setting fleet, these wagons are of the type {name}

# The file as a whole
no_such_file: no such file{hint}
unreadable_file: "cannot be read: {reason}"
large_file: it is larger than {megabytes} MB, which is the limit
empty: it is empty
too_many: it has more than {limit:,} {things}, which is the limit
cells: cells
cells_and_styles: cells, values and styles
columns: columns
repeating_columns: columns of hazards and statuses
lifts: lifts
rows: rows
sheets: sheets
tables: tables
tenants: tenants
wagons: wagons
unpacks_too_large: it unpacks to more than {megabytes} MB, which is the limit
sheet_too_large: "{sheet} goes beyond {rows:,} rows, {columns} columns or {cells:,} cells; copy the table to a new workbook"
a_sheet: a sheet
not_text: this is neither text nor a workbook; save it as .xlsx or CSV
web_page: this is a web page or XML; open it in Excel and choose File > Save As > Excel Workbook (.xlsx)
unreadable_workbook: this is not a workbook that can be read, or it has a password; open it in Excel and choose File > Save As > Excel Workbook (.xlsx)
unknown_encoding: encoding={name} is unknown; try utf-8, cp949 or cp1252
wrong_encoding: line {line} is not {name} text; save it as 'CSV UTF-8', or name its encoding, as in encoding=cp949
legacy_encoding: The text is not Unicode, and is read as {name}, which gives '{example}'. If that is wrong, save the file as 'CSV UTF-8', or set encoding=.
open_quotation: "row {row} cannot be read: a quotation mark is left open or followed by text, or a cell is far too long"
joined_rows: a quotation mark joins rows {first} to {last} into one cell; remove the stray mark, or close the quotation on its own row
too_many_merges: it has too many merged cells, or they overlap

# Sheets, headers and columns
hidden_sheet: Skipped sheet '{name}', which is hidden.
unknown_sheet: Skipped sheet '{name}', which has no headings that are known.
no_such_sheet: it has no visible sheet '{name}'{hint}
its_sheets: ; it has {names}
joined_sheets: The sheets {names} are joined into one plan. To read just one, set sheet=NAME.
no_header: no row has headings such as move, container, tenant, wagon and destination; rename them, or add yours with synonyms.container=HEADING and so on
only_header: it has headings, but no wagon and no container
no_container_column: there is no container column; add one, or name yours with synonyms.container=HEADING
likely_container_column: there is no container column; is it '{heading}'? Rename it, or name yours with synonyms.container=HEADING
no_wagon_listed: no wagon is listed; give each unload its wagon, and add a row for each empty wagon, or give the wagon list as a second file
no_wagon_column: no column of wagons was found; add one, name yours with synonyms.wagon=HEADING, or give the wagon list as a second file, as in manifest=[wagons.xlsx,units.csv]
no_wagon_column on page: no column of wagons was found; choose below which it is, or drop the wagon list and this file together
rival_columns: columns {one} and {other} both mean {column}, and differ; rename one of them
guessed_column: Guessed that the column '{heading}' means {column}.
guess_dropped: A column's heading suggests {column}, but its cells do not, so it is not read as that
ignored_column: Ignored the column '{heading}'{end}
units_payload: Loads fill the column '{heading}' too, so it is each unit's own rating and not a wagon's payload.
ignored_as_asked: Ignored the column '{heading}', as asked.
not_positions: These are not the wagons' positions, since wagons share one or have several. They are not used, and units stand in the order of their rows
headless_cells: Ignored cells that have no heading
serial_counts_rows: Read the column '{heading}' as a count of rows, not as wagon positions.

# Questions. Nothing is planned until each is answered.
add_one_of: "To answer, add one of these: {settings}"
not_asked: This list was planned before, so it is read without an answer to this ({question}) See
give_it_a_heading: " Give it a heading, so that it can be read or ignored."
unread_status: this column is not read, but {examples} may stop a unit or a wagon. What does it mean?{advice}
unread_hazard: this column is not read, but {examples} may be dangerous-goods classes. Are they?{advice}
hazard_without_class: this column marks dangerous goods with {examples}, and their rows have no class. Give each its class in a column 'hazard', or say that this column is not to be used.{advice}
unread_trailer: this column is not read, but {examples} may mean a trailer, which needs a pocket. Does it?{advice}
unread_wagon_figure: this column is not read, but {examples} may be the wagons' payloads, tares or axle limits. Which are they?{advice}
unread_weight: this column is not read, but {examples} may be the units' weights. Are they?{advice}
rival_weight: this column has {examples}, which contradicts the weight that is read. Is this one to count?{advice}
unread_time: this column is not read, but {examples} may be when a truck or a train comes or leaves. What are these times?{advice}
unread_date: this column is not read, but {examples} may be the dates of the trucks' times. Are they?{advice}
unread_size: this column is not read, but {examples} may be the units' sizes. Are they?{advice}
unread_wagon_type: this column is not read, but {examples} may be the wagons' types. Are they?{advice}
unread_order: this column is not read, but {examples} may be the order of the wagons, which differs from that of the rows. Is it?{advice}
whose_payload: "the tare on these rows is each unit's own. Is this, with {examples}, the payload of the wagon? If it is the unit's, it is not to be used."
unknown_status: the status '{text}' is not understood. What does it mean?
unknown_place: "'{text}' is neither a stack place nor a known word for a truck. What is it? In a pattern, K is the block, B the bay, R the row and T the tier."
unknown_block: at which bay and row of the rail does block {block} begin? The list has the blocks {blocks}. Units of a block that no crane reaches come by truck.
stacks_without_lengths: places such as {examples} need the wagons' length, and no wagon has a length_m or a known type. How many metres long is a wagon?
units_with_wagons: "the units of this list, such as {examples}, name their wagons, and nothing says which way they go. Are they unloads, or loads that are pinned there?"
units_with_places: "the units of this list, such as {examples}, lie in the stacks, and another list has the loads. Is this the stock, or are they loads too?"
unlisted_wagon_of_load: "{name} is pinned to wagon {position}, which is not listed; the last that is listed is {last}. Correct it, add that wagon, or say that unlisted wagons arrive empty."
look_alike: "{name} looks like {other}, but is typed in another way. If they are one unit, correct or delete one row. Are they two?"
struck_cell: "'{text}' is struck through, though its row is not. Clear the cell, or take the line away."

# Rows
title: Read as a title
above_header: Skipped {location}, which has no header above it.
remark: "Skipped {location}: '{text}'."
too_wide: it has more cells than the header; put quotation marks round a value that contains '{delimiter}'
lone_ditto: "'{text}' has no value above it to repeat"
ditto: A ditto mark is read as the value above it
placeholder: "'{text}' is read as a blank"
hidden_row: Hidden rows are planned like the others
load_on_wagon_row: A load on a wagon's row is pinned to that wagon.
left_out: Left out because {reason}
not_planned: The move is left out because {reason}
cancelled_stays: Their moves are cancelled, so these units stay where they are. If one is not there, delete its row
depends_on_unmade: Not lifted either, since that needs the move of {other}
is_unread: it has nothing in the columns that are read
is_merged: it is merged with the row above
is_struck: it is struck through
is_cancelled: it is cancelled
on_hold: On hold, so not lifted today
defective_wagon: These wagons take no load, because of their status
is_locomotive: it is a locomotive
no_container_meant: "'{text}' is not read as a container's number"
split_cell: A cell with several numbers is read as so many containers
perhaps_several: Read as one container's name, though it may be several
several_units: "'{text}' has several containers' numbers; give each a row of its own"
one_for_several: "'{text}' is one value for several containers; give each a row of its own"
wagon_from_above: These units name no wagon, and are taken to arrive on the one above them. If they are loads, say so in a column 'move'
read_as_loads: These units name no wagon, so they are read as loads. If they arrive on the wagon above them, write it on their rows too
cancelled_cell: Planned, though a cell says that it is cancelled

# Cells
broken_cell: the cell holds {reason}
formula_error: the error {error}
uncalculated: a formula that has no value yet; open the file in a spreadsheet and save it
long_cell: the cell has more than {limit} characters, which is the limit
lost_characters: "'{text}' has lost characters to a wrong encoding; type it again"
not_a_number: "'{text}' is not a number; type one, or leave the cell blank"
not_whole: "'{text}' is not a whole number"
out_of_range: "'{text}' is not from {least:g} to {most}"
weight_out_of_range: "'{text}' is not from {least:g} to {most}; units.weight, or a heading such as 'weight (kg)' sets the unit"
weight_out_of_range on page: "'{text}' is not from {least:g} to {most}; the list of units below, or a heading such as 'weight (kg)' sets it"
weights_too_high: are these kilograms? The weights under {headings}, such as '{text}', are too high as they are read; set units.weight=kg, or units.weight=lb for pounds, and correct any unit in the heading
weights_too_high on page: are these kilograms? The weights under {headings}, such as '{text}', are too high as they are read; choose kg or lb below, and correct any unit in the heading
weights_too_low: are these tonnes? The weights under {headings}, such as '{text}', are too low as they are read; set units.weight=t, and correct any unit in the heading
weights_too_low on page: are these tonnes? The weights under {headings}, such as '{text}', are too low as they are read; choose t below, and correct any unit in the heading
unknown_unit: the unit '{unit}' is unknown; give these weights in t, kg, lb or short tons, and say which in the heading
unknown_unit_replaced: "'{unit}' is no unit that is known, so these weights are read in {used}"
not_a_weight_unit: "the unit beside it, '{text}', is unknown; use t, kg or lb"
which_weight_unit: "the row has several units of weight; type that of '{text}' in its own cell"
zero_weight: A weight of 0 is read as one that is not known
unlikely_weight: A unit of over {most_t} t is unlikely. If the weights are pounds, say so
unclear_number: "'{text}' could be {one:g} or {other:g}; leave out the thousands separator"
not_a_flag: "'{text}' is neither yes nor no"
not_a_hazard: "'{text}' is not a dangerous-goods class, such as 3 or 6.1"
no_such_class: there is no dangerous-goods class {text}; separate several classes with ';', as in 8;3
not_a_tier: "'{text}' is not a tier; use 1 or bottom, and 2 or top"
not_a_kind: "'{text}' is not a kind of unit; use container, tank, swap_body or trailer"
not_a_size: "'{text}' is not a size; use feet from 10 to 53, a code such as 40HC or 22G1, or say what it means with sizes"
unclear_size: The size {text} is 40 ft in ISO 6346, and often 45 ft in the trade. It is read as {feet} ft; sizes.{key}={other} or ={feet} settles it.
long_lift_time: "'{text}' is over an hour; type a lift time in seconds, as in 90"

# Times
not_a_time: "'{text}' is not a clock time; type it as 14:30"
not_a_date: "the date beside it, '{text}', cannot be read; type it as 2027-01-12"
date_alone: "'{text}' is a date with no time; add one, as in {text} 14:30"
unclear_date: the date '{text}' is unclear; type it as year-month-day, as in 2026-03-02, or give start_time such a date
needs_start_time: "'{text}' is a clock time, so set start_time, as in start_time=14:00"
before_start: "'{text}' is before the start"
long_after_start: "'{text}' is many days after the start"
unclear_time: "'{text}' could be {time} or {text} seconds; type it with a colon, or name the column {column}"
time_as_number: "'{text}' looks like a clock time that became a number; type it as 14:30"
likely_date: Work is taken to start on {date}. To set that, give start_time a date.
ready_long_ago: Taken to be ready already, many hours before the start. If a later day is meant, add its date or +1, or set the departure
start_of_range: The ranges under '{heading}' count from their start. No lift is held to their end.
end_of_range: The ranges under '{heading}' are read as their end.
machines_zone: Times with an offset are moved to this machine's time zone, which differs. If the terminal is elsewhere, set timezone, as in timezone=Europe/Berlin
change_needs_date: The clocks change within a day of the start. To allow for that, give start_time its date, {date}.
clocks_go_forward: The clocks go forward {minutes} min, to {time}. The plan allows for that.
clocks_go_back: The clocks go back {minutes} min, to {time}. The plan allows for that. A typed time that comes twice is read as the first.
midnight: A time of 00:00 is read as midnight. If it stands for no time, clear it
ready_already: Ready times up to twelve hours before the start count as now
distant_due_time: The due time {text} is {hours} hours after the start.
perhaps_clock_times: Numbers under '{heading}' are read as seconds from the start. If they are clock times, type them as 15:30.
read_as_clock_times: Numbers under '{heading}' are read as clock times.
seconds_among_times: A plain number among clock times is read as seconds from the start
read_as_seconds: Read plain numbers under {column} as seconds from the start.

# Containers
not_a_move: "'{text}' is not a move{hint}"
the_moves: ; use unload, load, empty, stay, collect, deliver, stored
no_move: "{name} has a wagon; say whether it is an unload, a stay or a load that is pinned there"
assumed_move: With no move column, a container that has a wagon is read as '{move}'.
no_container: the row names no container
move_without_container: this {move} names no container
move_without_wagon: this {move} row needs a wagon
offset_without_wagon: "{name} has an offset_ft, so it needs a wagon"
empty_with_container: an empty wagon cannot carry {name}; make the move unload or stay, or clear this cell
empty_with_figures: Read as an empty wagon, though it has a unit's size or weight
booking: Loads with no container number are named in turn
assumed_twenty_ft: Containers with no size that share a wagon's row are taken to be 20 ft
check_digit: "{name} ({location}) has a wrong check digit: it should be {digit}."
container_cut_short: A spreadsheet has cut a container's number short
repeated_container: container {name} is already in {location}; list it once
not_lifted: "'{name}' is not a container that is lifted{hint}"
no_net_weight: With no net weight, a unit's weight is not known. If it is empty, type 0
no_unit_tare: With no tare given, the plan allows for {tare_t:g} t
above_gross: Net and tare come to more than the weight, so their sum is used
rival_unit_facts: "{name} has '{here}' here, but '{first}' in {location}; correct one, or leave it blank"
rival_truck_facts: "truck {name} has '{here}' here, but '{first}' in {location}; correct one, or give each visit a name of its own"
no_weights: No container has a weight, so no payload, axle load or stack is checked.
some_unweighed: "Some containers have no weight, and the plan allows for up to {most_t:g} t each: {names}."
unlikely_lift_time: A lift time under 10 s or over 30 min is unlikely; is its unit right
seconds_in: "{seconds:g} s in {location}"
long_wait: The crane will wait for hours
ready_after: "{unit} is ready after {time}"
nothing_to_lift: "There is nothing to lift: no row is an unload or a load."

# The stacks
not_a_stack_place: "'{text}' is not a stack place; write bay.row.tier, such as 21.06.1, or bay.row, a bay or any"
place_as_number: the spreadsheet has made the number {text} of this place, which may have lost a 0; format the column as text, and type it again
place_as_date: the spreadsheet has made the date {text} of this place; format the column as text, and type it again
only_block: All places are in block {block}, which is taken to begin at bay 1 and row 1.
word_for_a_truck: "'{text}' is read as a truck that stands beside the wagon"
wagon_at_stacks: a {move} row has no wagon
stack_without_lift: The stack place of a row that says {move} is not used
rival_places: "{name} is set down at {there} in {location}, but picked up at another place; leave this cell blank"
never_arrives: "{name} is collected, but never arrives in a stack; give its place here, or on the row that unloads or delivers it"
no_stack_place: "{name} needs a stack place, such as 21.06.1; 'any' is only for an unload or a delivery"
not_in_the_stacks: "{name} is never in the stacks, so it cannot be shifted"
stock_without_places: a stock list needs the columns container and stack
stocked_before_arrival: "{name} is in the stock, but has yet to arrive by {location}; remove one of the two rows"
stocked_elsewhere: "{name} is at {here} here, but the stock has it at {there}, in {location}; correct one, or leave this cell blank"
needs_start_date: "'{text}' has a date, so start_time needs one too, as in start_time='2026-03-02 06:00'"
beyond_rail: "{name} is at {stack}, beyond the rail, whose last bay is {last}; if the rail is longer, set stacks.bays"
shared_place: "two units in one place: {name} is at {stack}, and so is {other}, in {location}"
no_trucks: No lift has a truck at either end, so the plan is judged by its finishing time, whatever alpha is.
trucks_without_times: "These trucks have no arrival time, so their turn times count from the start: {names}."

# Tenants and destinations
no_tenants: No tenant is given, so all lifts count as one unnamed tenant's.
some_without_tenant: "Lifts with no tenant count as one unnamed tenant: {names}."
priorities: "A higher priority counts for more: 2 is twice 1. It is not a rank, with 1 first."
rival_priorities: "{tenant} has priority {here:g} here, but {above:g} above"
pinned_elsewhere: "{name} is pinned to {wagon}, which goes to '{destination}'"
pinned_to_closed: "{name} is pinned to {wagon}, which takes no load"
no_wagon_in: no wagon is in train '{train}'{hint}
no_destination: "{name} has no destination"
this_load: this load
unserved: no wagon goes to '{destination}'{hint}
wagons_go_to: ; wagons go to {destinations}
wagons_go_nowhere: ; wagons go to no destination
unserved_by_train: no wagon of train {train} goes to '{destination}'
unwanted_destination: Wagons go to '{destination}', but no load does. Is it '{closest}'?
no_destinations: No destination is given, so any load may go on any wagon.
closed_wagons: No load goes on the {count:#wagon} without a destination.

# Wagons
not_a_wagon: "'{text}' is not a wagon; give a position from 1 to {limit:,}, which is the limit, or a painted number"
wagon_cut_short: "'{text}' is not a wagon; a spreadsheet has cut the painted number short"
number_cut_short: A spreadsheet has cut the painted number short, so it is left out
which_train: say which train this wagon is in
no_such_train: there is no train '{train}'{hint}
no_such_number: no wagon has the number '{number}', and the limit on positions is {limit:,}; give positions throughout, or list this painted number with the wagons
in_other_train: wagon {number} is in train {train}
two_positions: wagon {number} is also at position {position}
two_numbers: wagons {one} and {other} are both at position {position}
by_row_order: Wagons have painted numbers, so the order of the rows gives their positions.
unclear_position: its position is unclear; list each train's wagons on one sheet, with a train or a position column
far_apart: Wagons are a kilometre or more apart. If these are painted numbers, add a position column
pair: "{one} and {other}"
only_a_load_names_it: Only a load names wagon {position}, so it is taken to arrive empty.
rival_facts: wagon {position} has '{here}' here, but '{first}' in {location}
idle_cells: These cells have no effect on a row whose move is {move}
stray_wagon_fact: "{column} describes a wagon, and counts only on rows that name one"
unknown_type: the wagon type '{name}' is unknown; give its wagon_ft, or add it to wagon_types{hint}
assumed_type: The wagon type '{name}' is taken to have {figures}. These are cautious guesses, so give each wagon's own figures if you can
uncatalogued_type: The wagon type '{name}' is not in the catalogue, so its rows count
differs_from_type: In the catalogue, {title} has {column} {usual}, but the row's {stated} is used
own_figures: Rows give other weights or lengths than the catalogue, and are used
assumed_one_deck: With no axles or type given, a long wagon is taken to be one deck
assumed_pocket: A wagon of no type that brings a trailer is taken to be a pocket wagon of 45 ft
no_pocket: "{name} is a trailer, but {wagon} has no pocket; check its type, or put yes in a column 'pockets'"
counted_from_zero: Positions count from 0 in the list, and from 1 in the plan, so each is one higher here
not_a_platform: "'{text}' is not a platform; use a letter from A to E"
not_a_slot: "'{text}' is not a slot, such as AB1 for the bottom of platform A, or AT for its top"
rival_slot: the slot '{text}' contradicts the row's platform or tier
which_platform: say which platform of its car {name} is on
platforms_as_wagons: Each platform counts as a wagon, in the order A, E, D, C, B from the head of the train. One that no row names takes no load.
shared_axles: A car's platforms share their axles, so no axle load is checked
shared_by_platforms: This is too much for one platform, so it is shared equally among those that the car's rows show
assumed_wells: With no length given, the platforms of these cars are taken to be {feet} ft
assumed_offsets: These wagons bring units with no offset_ft, so their loads wait until those are off
assumed_offsets_of_stays: Units that stay aboard have no offset_ft, and are taken to stand in the order of their rows, from the front. Check that before a load goes beside them
arrives_overloaded: "{wagon} arrives with {weight_t:g} t, over its payload of {payload_t:g} t"
arrives_over_default: "{wagon} arrives with {weight_t:g} t, over the default payload of its type, {payload_t:g} t. Check the weights, or give its own payload_t"
no_axle_loads: Axle loads are not checked without a tare and a known type
no_payload: No payload is known, so none is checked
default_payload: No payload is given, so the default of the wagon's type is used

# An earlier plan, or a planner's own order
order_without_containers: it has no container column
blank: it is blank
unlisted_container: the manifest has no container '{name}'{hint}
unlisted_wagon: the manifest has no wagon {name}
which_wagon: say which wagon {name} is loaded on
order_needs_start_time: it has clock times, so set start_time, as in start_time=14:00
rival_times: the clock times and the seconds contradict each other in {rows}; correct both, or clear one
clock_counts: "The corrected clock times count, and not the seconds beside them: {rows}."
seconds_count: "The seconds count, and not the clock times beside them, which differ: {rows}."
no_times: "{file} has no times, so no tenant's promised time is known."
unclear_tick: "'{text}' is unclear; tick a lift with x, or leave it blank"
no_ticks: it does not say which lifts have been made; tick them in a column 'done', or give their number, as in done=12
none_made: No lift is taken to have been made. If some have, tick them in a column 'done', or give their number, as in done=12.
rival_ticks: done is {done}, but {count} rows are ticked, with {names}; leave out done, or correct the ticks
rows_out_of_step: the first {done} rows are not the first {done} steps, because of {names}; number the steps again, or tick the lifts made in a column 'done'
assumed_times: "Taken to have been lifted without a pause, in the order given: {names}.{hint}"
give_now: " To set the clock, give now=."
made_twice: "{name} was lifted already"
keep_the_past: The manifest must still list the lifts that were made, as they were.
edited_schedule: schedule.csv has been changed since this plan was made. It keeps the rules, but the workbook and the report in its folder show the plan as it was.
damaged_result: result.json is damaged. The plan keeps the rules, but how near it is to the best is no longer known.

# Settings
no_effect: "{setting} has no effect, because {reason}."
is_text_file: this is a text file
is_workbook: this is a workbook
no_lengths: no wagon has a length_m. Travel goes by crane.travel_s
by_speed: travel goes by crane.speed_m_min
own_lift_times: every lift has a time of its own
one_crane: there is one crane
replaced: "{by} replaces it"
twin_lift_off: it limits only twin lifts, and crane.twin_lift is off
no_twins: no two lifts have a size of 20 ft
no_tares: no wagon has a tare and a known type
no_two_bogies: no wagon of two bogies has a tare and a known type
no_hazards: no container has a hazard class
no_due_times: there is no departure and no due time
no_loads: there is nothing to load
one_tenant: there is only one tenant
not_resumed: no plan is resumed
no_start_time: there is no start_time
one_core: work_limit uses one core
unused_by_solver: solver={solver} does not use it
no_tracking: tracking is none
unlikely_handling: crane.handling_s is {seconds:g} s, which is unlikely for a lift.
distant_deadline: The deadline is {hours:.0f} hours after the start.
assumed_lengths: With no length_m, the length of {count:#wagon} is taken from the others.
gap_in_wagons: Without crane.speed_m_min, crane.gap_m keeps {count:#wagon} free between cranes.
unweighed_twins: No container has a weight, so no twin lift is held to crane.max_lift_t.
train_without_tares: Some wagons have no tare_t, and count as half a tonne a foot against max_train_t.
separation_of_no_class: separation names the class {name}, which does not exist.
no_separation: "Dangerous goods are not kept apart, because dangerous_goods is none and no separation is set: {count:#unit}."
curve_without_promises: study=pareto keeps no promises, so firms may be called early.
assumed_stations: At {now}, crane.at=[{positions}] is assumed. If a crane stands at another wagon, set that.
now_is_outdated: "now gives way to the lifts made since {now}: the last is {name}, at {start}. If they were made sooner, correct their times."
stations_are_outdated: "now and crane.at give way to the lifts made since {now}: the last is {name}, at {start}. If they were made sooner, correct their times."
assumed_speed: "Without crane.speed_m_min, the cranes run at {speed:.0f} m/min: a wagon of mean length in crane.travel_s."
no_stacks: no container has a stack place
digs_are_lifts: a dig is a lift, which takes crane.handling_s and its travel
each_day_once: each day of a week is worked once
nothing_across: all lifts are equally far across the yard
without_trucks: no lift is between a wagon and a truck
one_train: all trucks come for one train
short_train: no wagon stands after that position
distant_stack: These lie more than {metres} m beyond the last wagon
unlisted_track: Track '{name}' is not in the setting tracks, so it is taken to start at 0 m{hint}
all_on_first_track: No wagon names its track, so all trains start on track {name}.
no_twins_at_stacks: Only lifts between a wagon and a truck are paired as twin lifts, and none at a stack.
no_policy: no policy is set, so no day is simulated
one_recorded_day: actual gives the one day that is worked
cannot_be_tried: only the first plan of one train, with up to {most} lifts, is tried on uncertain days
no_policy_or_departure: there is neither a policy nor a departure
