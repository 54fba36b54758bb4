name: data03
