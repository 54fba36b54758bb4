name: data02
