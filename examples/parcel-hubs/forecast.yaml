# The parcel hubs, planned on a forecast instead of a log. The forecast and all prices are made up.
version: 1
name: parcel-hubs-forecast
kind: facility-location
facilities: hubs.csv
clients: cities.csv
distance: {metric: haversine, costPerUnit: 0.3}
pricing: {inflation: 1.5, refund: 0.5}
uncertainty:
  distribution:
    type: poisson
    clients: forecast.csv
    factors: {shared: 0.15, regional: 0.25}
    regimes:
      - {id: weekday, probability: 0.65}
      - {id: weekend, probability: 0.28, scale: 0.4}
      - {id: trade-fair, probability: 0.07, regions: {south: 3}}
stream: {period: P1D, zone: Europe/Berlin}
