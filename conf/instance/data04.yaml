name: data04
