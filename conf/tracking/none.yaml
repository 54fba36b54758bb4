name: none
uri: null
experiment: railcrane
