name: data08
