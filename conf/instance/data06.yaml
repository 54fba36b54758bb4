name: data06
