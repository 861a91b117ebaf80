// Keeps the controls that commands have changed, and hands them to a show as it begins.
//
// An entry is a command, and then its owner: the show's number plus one, or 0 for none. The newest entry is the last.

var $ENTRY_WORDS = $COMMAND_WORDS + 1, $OWNER = $COMMAND_WORDS, $TABLE_WORDS = $KEPT_CONTROLS * $ENTRY_WORDS
var $controls = array($TABLE_WORDS)
// In an owner: a `for` has set it. And the show that `next` will turn out to mean.
var $BY_FOR = 0.5, $COMING_SHOW = 256
// The entries from here on have not been offered to the show that is playing.
var $nextEntry = 0

// It takes the place of that control's last value; or else of a free entry, or of the oldest.
function $keepControl() {
  "never inline"
  var show = $HAS_FOR && !($reach & $PRESENT) ? $showOf($lasting) : $nextSteps | $listSteps ? $COMING_SHOW : $targetShow()
  var owner = $command[$OWNER] = show + ($HAS_FOR && !($reach & $LASTING) ? 1 + $BY_FOR : 1), dropped = 0
  for (var entry = 0; entry < $TABLE_WORDS; entry += $ENTRY_WORDS) {
    var own = $controls[entry + $OWNER], isSame = own == owner && $controls[entry] == $command[0]
    if (isSame || !own) dropped = entry
    if (isSame) break
  }
  // An index outside an array gives 0.
  for (; dropped < $TABLE_WORDS; dropped++) {
    $controls[dropped] = $controls[dropped + $ENTRY_WORDS] | $command[dropped - ($TABLE_WORDS - $ENTRY_WORDS)]
  }
}

// For a rule's control, which the show has yet to take.
function $queueControl() {
  $keepControl()
  $nextEntry = $max($nextEntry - $ENTRY_WORDS, 0)
}

// Puts the show's next control in $command, and gives whether there is one.
function $nextControl() {
  while ($nextEntry < $TABLE_WORDS) {
    var entry = $nextEntry, owner = $controls[entry + $OWNER], show = floor(owner) - 1
    $nextEntry += $ENTRY_WORDS
    if (show != $position && show != $COMING_SHOW) continue
    for (var place = 0; place < $COMMAND_WORDS; place++) $command[place] = $controls[entry + place]
    // A trigger has no values, and fires once.
    $controls[entry + $OWNER] = $number() && owner - show + $position
    return 1
  }
  return 0
}

// Gives whether there were any.
function $dropTemporaryControls() {
  for (var hasDropped = 0, place = $OWNER; place < $TABLE_WORDS; place += $ENTRY_WORDS) {
    if ($controls[place] & $BY_FOR) {
      $controls[place] = 0
      hasDropped = 1
    }
  }
  return hasDropped
}
