crane:
  count: 2
start_time: "14:00"
breaks: ["14:10-14:15"]
allow:
  late: true
