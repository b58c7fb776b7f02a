# The parcel hubs, planned on a simulator that can only be sampled. It and all prices are made up.
version: 1
name: parcel-hubs-simulated
kind: facility-location
facilities: hubs.csv
clients: cities.csv
distance: {metric: haversine, costPerUnit: 0.3}
pricing: {inflation: 1.5, refund: 0.5}
uncertainty:
  blackBox: pallets
