defaults:
  - default

app_name: railcrane
template: |
  Railcrane orders the cranes' lifts and picks each load's place, so that the train is done
  early and no tenant's trucks are tied up for long.

  Usage: railcrane [SETTING=VALUE ...]        (in a checkout: python run.py ...)

  Plan a train
    railcrane serve                           the planner's page, and the API at /api/v1
    railcrane                                 a bundled example
    railcrane template                        write a blank workbook and an example
    railcrane check train.xlsx                show how a file is understood
    railcrane manifest=train.xlsx start_time=14:00 departure=18:30 language=ko
    railcrane manifest=train.xlsx plan=mine.csv             check your own order of lifts
    railcrane manifest=train.xlsx resume=work-order.xlsx now=14:40     re-plan in mid-shift

  Compare
    railcrane solver=cpsat alpha=0.3
    railcrane -m instance=data01,data05 solver=ga,exact alpha=0.1,0.5,0.9
    railcrane experiment=cranes                             what a third crane would buy
    railcrane experiment=pareto instance=data03             every trade-off for one train
    railcrane -m instance=terminal-day policy=nearest,live  work uncertain days as they happen
    railcrane ui                              open the runs in MLflow
    railcrane log FOLDER                      log runs that were made with tracking off
    railcrane rerun FOLDER                    repeat a run or a sweep from its folder
    railcrane compare FOLDER FOLDER           what differs between two runs or sweeps
    railcrane continue FOLDER                 finish an interrupted sweep

  Connect it
    railcrane serve --host ADDRESS            only the API; needs RAILCRANE_TOKEN
    railcrane schema rows                     a JSON Schema: rows, settings, events, result ...

  Look after it
    railcrane prepare                         compile everything now, so that no plan waits for it
    railcrane clear --older-than 30           delete old runs and uploads, after asking
    railcrane bug-report                      gather what is needed to report a fault

  Settings
    manifest=FILE       your CSV file, workbook or JSON file; wins over instance
    terminal=FILE       a YAML file of the settings that stay the same from day to day
    instance=NAME       data01 ... data10, random, real-train, three-trains, mixed-wagons,
                        double-stack, twin-lift, stacks, terminal-day
    solver=NAME         exact (default), anneal, cpsat, ga, milp, nmip, sweep, by_tenant, fcfs,
                        nearest
    alpha=0.5           0 counts only the crane's finishing time, 1 only the trucks' time
    time_limit=10       seconds for solving; Ctrl-C keeps the best plan so far
    crane.handling_s=70 crane.travel_s=25     seconds for a lift, and for passing a wagon
    crane.count=2 crane.twin_lift=true        cranes on the rail; two 20 ft units in one lift
    stock=yard.csv stacks.tiers=3             what lies in the stacks; how high they may be
    crane.speed_m_min=100 split_after=13      with stacks: the speed; a train on two tracks
    windows.from=ready                        open a firm's window when its truck is ready
    breaks=[12:00-13:00]                      times in which no lift is made
    allow.left_behind=true allow.late=true    ways out of a day that cannot be met
    change_s=30 crane.out=[1,12,15:30]        in a re-plan: a new place's price; a breakdown
    policy=live noise=typical days=10         simulate; actual=FILE replays a recorded day
    reliability=0.9                           a plan and notices that hold on nine days in ten
    deadline_s=7200     latest end of the last lift
    max_tenants=2       most tenants in the yard at once
    tracking=none       do not log to MLflow
    hydra.run.dir=DIR   where the files go; by default a new folder under outputs/

  `railcrane --cfg job` lists every setting.

  Exit status: 0 a plan; 2 bad input or settings; 3 no plan; 4 a plan, but the train must not leave;
  130 Ctrl-C; 1 any other failure.
