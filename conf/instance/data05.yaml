name: data05
