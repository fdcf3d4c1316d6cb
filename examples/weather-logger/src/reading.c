#include "reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// A board's printf may lack %f, so hundredths are printed as integers.
#define DECIMAL "%s%d.%02d"
#define DIGITS(hundredths) (hundredths) < 0 ? "-" : "", abs((hundredths) / 100), abs((hundredths) % 100)

// The Magnus formula over water, in hundredths of a degree.
static int32_t dew_point(const Weather *weather) {
  const double b = 17.62, c = 243.12;
  double celsius = weather->temperature / 100.0;
  // Air with no water has no dew point, so 0% counts as 0.01%.
  double gamma = log(fmax(weather->humidity, 1) / 10000) + b * celsius / (c + celsius);
  return lround(100 * c * gamma / (b - gamma));
}

int reading_to_json(const Reading *reading, char json[READING_JSON_SIZE]) {
  if (reading->error) {
    return snprintf(json, READING_JSON_SIZE, "{\"seq\":%u,\"error\":%d}", reading->seq, reading->error);
  }
  const Weather *weather = &reading->weather;
  int32_t dew = dew_point(weather);
  return snprintf(json, READING_JSON_SIZE,
                  "{\"seq\":%u,\"temp\":" DECIMAL ",\"hpa\":" DECIMAL ",\"rh\":" DECIMAL ",\"dew\":" DECIMAL "}",
                  reading->seq, DIGITS(weather->temperature), DIGITS(weather->pressure),
                  DIGITS(weather->humidity), DIGITS(dew));
}
