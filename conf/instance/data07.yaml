name: data07
