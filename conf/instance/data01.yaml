name: data01
