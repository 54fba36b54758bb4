# Case, spaces and punctuation do not count, and a unit may follow a heading: "Gross weight (kg)".
# The `synonyms` setting adds to any of these lists.
headings:
  move: [moves, move type, operation, action, job, job type, 작업구분, 작업, 구분, 상하차, 상하차구분]
  container:
    [container no, container number, container nr, container id, cntr, cntr no, box, box no,
     컨테이너, 컨테이너번호, 컨번호]
  # Not the shipper (화주명), who owns the goods but sends no trucks.
  tenant:
    [tenant name, trucker, trucking firm, trucking company, haulier, hauler, carrier,
     입주사, 입주사명, 운송사, 운송사명]
  # Either may hold positions or painted numbers. Where a table has both, `wagon` is the position.
  wagon: [waggon, railcar, car, 화차]
  wagon_number: [wagon no, wagon nr, wagon id, car no, painted number, 화차번호]
  position: [pos, wagon position, wagon pos, 위치, 화차위치, 화차순번, 연결순서]
  serial: [seq, sequence, 순번]
  destination: [dest, to, destination station, 도착역, 목적지, 착역, 행선지]
  handling_s: [handling, handling time, lift time, 작업시간, 하역시간]
  size: [container size, size type, iso code, iso type, 규격, 크기, 사이즈]
  wagon_teu: [wagon capacity, 화차teu, 화차용량]
  weight_t: [weight, gross weight, gross, gross mass, vgm, 총중량, 중량, 무게]
  payload_t: [payload, max payload, load limit, 적재중량, 적재하중, 최대적재량, 하중]
  train: [train no, train number, train id, 열차, 열차번호]
  ready_s:
    [ready, ready time, ready at, arrival, arrival time, truck arrival, eta,
     준비시각, 준비시간, 도착시각, 도착시간, 도착예정, 반입시각]
  due_s:
    [due, due time, due at, departure, departure time, etd,
     마감, 마감시각, 마감시간, 출발시각, 출발시간]
  priority: [tenant priority, 우선순위, 우선도, 가중치]
  step: [order, 순서, 작업순서]
  start_s: []
  end_s: []
moves:
  unload: [unloads, unloading, discharge, inbound, "off", lift off, 하차, 하역, 양하, 하화]
  load: [loads, loading, outbound, "on", lift on, 상차, 적재, 적하, 적화]
  empty: [vacant, 공차]
  stay: [stays, remain, remain on board, rob, through, transit, 통과, 잔류, 유지]
totals: [total, totals, grand total, subtotal, sum, 합계, 총계, 소계, 계, 총]
