// The built-ins for the local time. All give 0 while the clock is unknown.

function $secondsInto(period) { return $localTime % (period * $ULP) }
function $whole(bits) { return bits * 256 * 256 }

function clockSecond() { return $whole($secondsInto(60)) }
function clockMinute() { return round(($secondsInto(3600) - $secondsInto(60)) / (60 * $ULP)) }
function clockHour() { return round(($localTime % $DAY - $secondsInto(3600)) / (3600 * $ULP)) }

// Days since 2000 began, which was on a Saturday.
function $today() { "never inline"; return round(($localTime - $localTime % $DAY) / $DAY) }

// Sunday is 1.
function clockWeekday() { return $localTime && ($today() + 6) % 7 + 1 }

// In years that begin in March, the leap day is the last. `part` is 0 for the year, 1 for the month and 2 for the day.
function $dateOf(part) {
  "never inline"
  if (!$localTime) return 0
  var days = $today() - 60, year = floor((days + 0.875) / 365.25), place = days - floor(year * 365.25)
  var month = floor((place + 0.5) / 30.6), isNextYear = month >= 10
  return part == 0 ? 2000 + year + isNextYear : part == 1 ? month + (isNextYear ? -9 : 3) : place - floor(month * 30.6 + 0.5) + 1
}

function clockYear() { return $dateOf(0) }
function clockMonth() { return $dateOf(1) }
function clockDay() { return $dateOf(2) }
