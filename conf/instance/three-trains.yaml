name: three-trains
