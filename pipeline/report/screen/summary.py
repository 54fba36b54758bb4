"""What a single run says on the terminal about its inputs and its plan."""

from railcrane.pipeline.disk.record import method_of, params_of
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.alerts import (
    compromises,
    holding_lines,
    issue_line,
    promise_verdict,
    unsafe_alerts,
)
from railcrane.pipeline.report.outcome import Outcome, Saving
from railcrane.pipeline.report.screen.console import first_of, say, show_table
from railcrane.pipeline.report.screen.parse_report import counts_of
from railcrane.pipeline.report.search_notes import search_notes
from railcrane.pipeline.report.simulation.figures import (
    caveats,
    figures_grid,
    heading,
    unsafe_lines,
)
from railcrane.pipeline.report.tables import Grid, PlanTables
from railcrane.pipeline.report.words import Words, in_minutes
from railcrane.pipeline.sheets.diagnostics import notes_in, warnings_in
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.wording import capitalised, listed
from railcrane.solvers.pareto.frontier import Curve

MOST_ROWS = 15


def show_inputs(request: PlanRequest) -> None:
    """Print what was read, with its warnings and notes."""
    inputs = request.inputs
    language = request.settings.language
    say(f"{inputs.name}: {counts_of(inputs.problem)}")
    for warning in first_of(warnings_in(inputs.diagnostics, language)):
        say(Message("warning", text=warning).text(language), "bold red")
    for note in first_of(notes_in(inputs.diagnostics, language)):
        say(f"  {note}", "yellow")


def show_outcome(outcome: Outcome) -> None:
    """Print a plan's verdict and its main tables."""
    plan = outcome.plan
    words = Words(timetable=outcome.settings.timetable)
    if outcome.simulation:
        _show_simulation(outcome, words)
        return
    plan_tables = PlanTables(outcome.rows, words, outcome.changes)
    for alert in first_of(unsafe_alerts(plan.unsafe, words)):
        say(f"Warning: {alert}", "bold red")
    if outcome.changes:
        _show_changes(outcome, plan_tables, words)
    for compromise in first_of(list(compromises(outcome, words))):
        say(f"\n{compromise}", "bold red")
    _show_grid(plan_tables.left_behind(), names=5)
    _show_figures(outcome, words)
    _show_grid(plan_tables.windows(), 1 + outcome.problem.windows.per_train, len(plan.windows))
    if plan_tables.plan_rows.has_cranes or outcome.problem.layout.has_stacks:
        _show_grid(plan_tables.cranes())
    if plan.schedule:
        for saving in outcome.stated_savings:
            _show_saving(saving, words)
            if outcome.had_foresight(saving):
                say(f"  {words('foresight')}")
    if outcome.curve:
        _show_curve(outcome.curve)


def _show_simulation(outcome: Outcome, words: Words) -> None:
    simulation = outcome.simulation
    assert simulation is not None
    for line in first_of(unsafe_lines(simulation, words)):
        say(f"Warning: {line}", "bold red")
    say(f"\n{capitalised(heading(outcome, simulation, words))}", "bold")
    for caveat in caveats(outcome, words):
        say(f"  {caveat}", "yellow")
    say()
    _show_grid(figures_grid(simulation, words), most=30)


def _show_changes(outcome: Outcome, plan_tables: PlanTables, words: Words) -> None:
    assert outcome.changes is not None
    say(f"\n{issue_line(outcome, words)}", "bold")
    say(f"{words('moved')}:" if outcome.changes.windows else words("none_moved"))
    for tenant, was, now in plan_tables.moved_windows().rows:
        say(f"  {tenant}: was {was}, now {now}")
    rows = plan_tables.new_places().rows
    places = [f"{name}: was {was}, now {now}" for name, _, was, now in rows]
    say(f"{words('new_places')}:" if places else words("no_new_places"))
    for line in first_of(places):
        say(f"  {line}")
    if outcome.changes.dropped:
        say(words("dropped", names=listed(outcome.changes.dropped)))
    if verdict := promise_verdict(outcome, words):
        say(verdict)


def _show_figures(outcome: Outcome, words: Words) -> None:
    settings = outcome.settings
    result = outcome.result
    plan = outcome.plan
    verdict = words.verdict(result).split(":")[0]
    say(f"\nObjective {plan.objective:.10g}: {verdict[0].lower()}{verdict[1:]}", "bold")
    method = method_of(dict(params_of(settings.written))) if settings.written else settings.method
    first = result.start_objective
    start = "" if first is None else f", from a start of {first:.10g}"
    say(f"  alpha {settings.alpha:g}, solver {method}, {result.solve_s:.2f} s{start}")
    if result.plan_method:
        bound = f", bound from {result.bound_method}" if result.bound_method else ""
        say(f"  Plan from {result.plan_method}{bound}")
    for note in search_notes(outcome):
        say(f"  {note}", "yellow")
    if result.interrupted:
        say(f"  {words('interrupted')}", "yellow")
    end_s = plan.makespan_s
    say(f"  Crane finishes at {words.moment(end_s)}, after {words.minutes(end_s)}")
    crowd = f"{plan.mean_tenants:.2f} tenants in the yard on average, {plan.peak_tenants} at most"
    tenant_time = f"{plan.tenant_time_s:.10g} s, or {words.minutes(plan.tenant_time_s)}"
    say(f"  Tenant time {tenant_time}; {crowd}")
    if plan.turns:
        say(f"  {words.turn_times(plan)}")
    for name, value in outcome.metrics.items():
        say(f"  {name}: {'none' if value is None else format(value, '.10g')}")
    for line in holding_lines(outcome, words):
        say(f"  {line}")
    say()


def _show_grid(grid: Grid, names: int = 1, most: int = MOST_ROWS) -> None:
    if grid.rows:
        show_table(grid.headings, grid.rows[:most], names)
        more = len(grid.rows) - most
        say(f"  and {more} more, which the report lists\n" if more > 0 else "")


def _show_saving(saving: Saving, words: Words) -> None:
    name = words(saving.against)
    if saving.other is None:
        say(f"{name} {words('no_valid_plan')}.")
    elif saving.other.violations:
        say(f"{name} {words('breaks_rules')}:", "red")
        for violation in first_of(list(map(str, saving.other.violations))):
            say(f"  {violation}", "red")
    elif saving.gives_up_more:
        say(f"{name} {saving.shortfall(words)}.")
    else:
        crane, tenants = (in_minutes(saving.of(name)) for name in ("makespan_s", "tenant_time_s"))
        saved = f"saves {saving.of('objective'):.10g} (crane {crane} min, tenants {tenants} min)"
        say(f"{name} scores {saving.other.objective:.10g}; this plan {saved}.")
        if saving.other.turns:
            say(f"  {words.turn_times(saving.other)}")
        if saving.later_s:
            say(f"  {words('is_later', late=words.minutes(saving.later_s))}")


def _show_curve(curve: Curve) -> None:
    words = Words()
    say(f"\n{words.curve_verdict(curve)}", "bold")
    rows = [
        (number, p.makespan_s, p.tenant_time_s, words("proved" if p.proved else "unproved"))
        for number, p in enumerate(curve.points, 1)
    ]
    show_table([words("point"), "Makespan (s)", "Tenant time (s)", words("proof")], rows, names=0)
