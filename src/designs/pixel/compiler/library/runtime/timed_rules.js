// The rules that have an `at`.
//
// They go by the local time, and each moment of that counts once. So a time that daylight saving skips fires as it is skipped,
// and one that it repeats fires only the first time.

var $HOUR = 3600 * $ULP, $YEAR = 366 * $DAY
// Rules have been fired up to this time, and none is due before that one.
var $firedUntil = 0, $nextDue = 0
// The time at which each rule is to fire, or 0; and last, while they are caught up, that at which a show was over.
var $due = array($TIMED_RULES + 1), $firingTime = 0
// Shows may lead to one another for ever, so no more than this many are followed to their end.
var $MAX_THENS = 16

// The latest since $firedUntil, or 0. An earlier one would leave no trace, as toggles and steps are not caught up.
function $lastFiring() {
  var timeOfDay = $field($AT_FIELD)
  $readLimits()
  // The sun may set after midnight, and a rule may be hours before or after that.
  for (var day = $dayOf($localTime) + 1; day >= $dayOf($firedUntil) - 1; day--) {
    if (!$isOnDay(day)) continue
    var time = $timeOn(day, timeOfDay)
    if ($SUN_TABLE && $lacksSun || !$isBetween(time)) continue
    if (time <= $localTime) return time > $firedUntil ? time : 0
    $nextDue = $min($nextDue, time)
  }
  return 0
}

function $aimAtTimedRule(number) { "inline"; $rule = $TIMED_TABLE + number * $RULE_BYTES }

// In the order of their times, and then of the project file.
function $fireTimedRules() {
  var late = $firedUntil ? $lateness : $LATE, thensLeft = late && $MAX_THENS
  $firedUntil = $max($firedUntil, $localTime - $YEAR)
  $nextDue = $localTime + $HOUR
  for (var number = 0; number < $TIMED_RULES; number++) {
    $aimAtTimedRule(number)
    $due[number] = $lastFiring()
  }
  $firedUntil = $localTime
  for ($due[$TIMED_RULES] = 0; ; ) {
    var first = -1
    $firingTime = $localTime + $ULP
    for (number = 0; number < $TIMED_RULES + (thensLeft > 0); number++) {
      if ($due[number] && $due[number] < $firingTime) $firingTime = $due[first = number]
    }
    if (first < 0) return
    $due[first] = 0
    $reach = $timedReach() | late
    $aimAtTimedRule(first)
    if ($HAS_SHOW_TABLE && first == $TIMED_RULES) {
      thensLeft--
      $finishShow()
    } else $fire(late && $min($localTime - $firingTime, $MAX_FOR_SECONDS) * $TICKS_PER_SECOND)
  }
}
