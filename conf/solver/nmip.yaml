name: nmip
