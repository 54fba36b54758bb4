name: fcfs
