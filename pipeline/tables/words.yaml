# Words in cells. Case, spaces and punctuation do not count. Headings are in columns.py.
moves:
  unload: [unloads, unloading, discharge, inbound, "off", lift off, 하차, 하역, 양하, 하화]
  load: [loads, loading, outbound, "on", lift on, 상차, 적재, 적하, 적화]
  empty: [vacant, 공차]
  stay: [stays, remain, remain on board, rob, through, transit, 통과, 잔류, 유지]
  collect: [collection, 반출]
  deliver: [delivery, 반입]
  stored: [in stack, stock, inventory, bestand, voorraad, 장치, 재고]
# The move of a lift from stack to stack, which only an order of lifts can have.
shifts: [shift, dig, 이적]
kinds:
  container: [box, cntr, cont, dry, reefer, dv, dc, gp, hc, rf, iso, 컨테이너]
  tank: [tank container, tk, tanktainer, 탱크]
  swap_body: [swap, swapbody, swap tank, sb, sw, wb, wab, wechselbrücke, 스왑바디]
  trailer: [semi-trailer, trl, tr, tofc, sattelauflieger, auflieger, 트레일러, 세미트레일러]
# In a heading's brackets, these say which weight it is. Anything else there is taken for its unit.
weights:
  [gross, brut, net, tar, max, vgm, total, gesamt, weight, gewicht, cargo, ladung, load, unit,
   container, wagon, est, actual, verified, declared, incl, poids, 총, 순, 중량, 최대, 화물, 컨테이너, 화차]
totals: [total, totals, grand total, subtotal, sum, 합계, 총계, 소계, 계, 총]
statuses:
  ok:
    [okay, booked, confirmed, accepted, approved, released, cleared, customs cleared, free, ready,
     planned, scheduled, expected, pre-advised, announced, new, open, active, available, arrived,
     gate in, in gate, in yard, on site, on terminal, on train, on board, full, f, laden, loaded, l,
     empty, e, mt, mty, import, export, good, serviceable, in service, fit, no hold, hold released,
     none, frei, gebucht, freigegeben, bestätigt, verzollt, in ordnung, i.o., beladen, leer, vrij,
     vrijgegeben, geboekt, bevestigd, leeg, vol, libre, libéré, dédouané, confirmé, réservé, vide, plein,
     정상, 확정, 예약, 예약확정, 승인, 대기, 도착, 양호, 통관완료, 영, 공]
  cancelled:
    [canceled, cancel, cancellation, cxl, cxld, void, deleted, withdrawn, storno, storniert,
     geannuleerd, annulé, no show, 취소, 취소됨, 캔슬, 삭제, 예약취소]
  hold:
    [on hold, held, stop, stopped, blocked, not released, not cleared, detained, quarantine,
     do not lift, do not move, do not ship, do not unload, do not discharge, rolled, postponed,
     gesperrt, zollsperre, geblokkeerd, douaneblokkade, bloqué, 보류, 미통관]
  defective:
    [bad order, bo, defect, faulty, broken, out of service, out of order, oos, red card, red label,
     unfit, repair, under repair, shopped, defekt, schadwagen, kapot, défectueux, hors service,
     불량, 고장, 검수, 수선, 사용불가]
  # On a load's row this holds the unit, and on any other it closes the wagon.
  barred: [do not load, don't load, dnl, no load, not to be loaded, damaged, beschädigt,
           beschadigd, endommagé, 적재금지, 상차금지, 파손]
# These give a longer text its status, unless it also has a word that takes it back.
status_phrases:
  [do not load, bad order, out of service, defective, damaged, hold, blocked,
   적재금지, 상차금지, 불량, 보류]
retractions: ["no", not, released, lifted, removed, cleared, repaired, "off", 해제, 없음]
# The lists from here on count only as they are spelt, apart from case.
dittos: ["〃", '"', "''", "”", "“", "″", "-\"-", "↑", ditto, ditto., do., idem, same as above, as above, 상동, 동상, 위와 같음, 同上, 仝]
placeholders: [tba, t.b.a., t.b.a, tbd, t.b.d., tbc, t.b.c., n/a, n.a., "?", "??", "???", "--", "---", unknown, to be advised, 미정, 미상, 미배정]
"yes": ["yes", "y", x, v, "true", "1", ok, done, ja, j, oui, o, ○, ●, ✓, ✔, ✔️, √, ☑, ☒, ✅, 예, 네, 완료, 필수]
"no": ["no", "n", "false", "0", nein, nee, non, ☐, □, 아니오, 아니요, 미완료, none, 없음]
nothing: [empty, emptywagon, emptycar, mt, mty, vacant, nil, none, nocontainer, leer, leerwagen, 공차, 없음]
locomotives: [loco, locomotive, lok, lokomotive, engine, 기관차]
trucks: [truck, trucks, lorry, road, direct, gate, chassis, lkw, direkt, vrachtwagen, camion, 트럭, 차량, 직상차, 직반출]
top: [top, t, upper, 상단, 위]
bottom: [bottom, bot, btm, b, lower, 하단, 아래]
# What an unread heading or remark is about. Each word is a regular expression, sought in the text in lower
# case. A word may be part of a longer one, unless \b marks its edge.
topics:
  weight: >-
    weight gewicht \bgew\b poids \bmass[ae]?\b \bpeso \bwaga \bvikt gross brutt?o?\b \bnett?o?\b \bvgm\b
    \bwg?t\b \bkgs?\b \blbs?\b \btonn?e?s?\b вес 중량 무게
  gross: gross brut \bvgm\b 총중량
  tare: tare\b \btar+a leergew eigengew 자중
  payload: payload capacity lastgrenze zuladung nutzlast tragf draagverm laadverm charge.utile 하중
  limit: limit \bmax permi allow zul 최대 제한
  load: load cargo last lading charge
  axle: axle achs \baslast essieu 축중
  hazard: hazard hazmat danger \bdg\b \bimo\b imdg \brid\b \badr\b gefahr geva+r \bun\b \bunn[or] \bonu\b 위험
  class: class klasse risk hazard zettel 등급 위험성
  stop: hold block stop sperr blok bloqu damage scha+d defe[ck]t cancel storn seiz leak 보류 불량 파손
  release: releas clear frei vrij verzoll douan 통관
  alarm: >-
    leak seiz \bdefe[ck]t undicht leckage beschlagnahm gesperrt lekk \bfuite do.not.(lift|move|ship)
    nicht.(ver)?laden niet.laden ne.pas.charger 누출 압류
  all_clear: \bno\b \bkein \bgeen\b \bsans\b repaired test proof 없음 해제
  trailer: trailer auflieger oplegger remorque 트레일러
  arrival: \beta\b ready arriv appoint slot pick.?up ankunft termin\b abhol aankomst 도착 예약
  departure: \betd\b \bdue\b deadline cut.?off closing depart latest abfahrt ladeschluss vertrek départ 마감 출발
  bare_date: ^(date|datum|day|일자|날짜)$
  size: size length l(ä|ae)nge longueur lengte taille gr(ö|oe)sse feet \bft\b 규격 길이
  wagon: wag+on wagen \bcar\b railcar 화차
  train: train \bzug trein 열차
  # A column of one of these is not what its cells may look like.
  figure: teu count\b anzahl aantal qty quantity pieces speed temp height width price cost volume version
  reference: >-
    \bno\b nr\b num id\b ref code book seal order call visit voyage invoice plomb zegel zip post 번호
  place: bay \brow\b tier pos slot block track
  firm: compan carrier haul custom client ship consign firm owner operator spedit name
  bookkeeping: creat updat modif chang print stamp regist enter export actual \bata\b \batd\b vessel ship duration
