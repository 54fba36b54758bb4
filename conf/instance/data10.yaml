name: data10
