name: data09
