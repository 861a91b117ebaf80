// A DS3231 on an I2C bus, which this code works a level at a time. The chip holds UTC.

var $SCL_LOW = 1, $SDA_LOW = 2
// They make 5 µs, which suits the slowest kind of bus.
var $PAUSE_STEPS = 24
// The chip's address, with the bit that says which way the bytes go.
var $RTC_WRITE = 0xD0, $RTC_READ = 0xD1
var $TIME_REGISTER = 0, $TIME_REGISTERS = 7, $CONTROL_REGISTER = 0x0E, $STATUS_REGISTER = 0x0F
var $HAS_STOPPED = 0x80, $IS_12_HOUR = 0x40, $IS_PM = 0x20
// As the chip comes from the factory, in which it runs on its battery too.
var $USUAL_CONTROL = 0x1C
// An earlier year than 2020 was never set, and from 2068 on a time does not fit.
var $FIRST_YEAR = 20, $LAST_YEAR = 67

// 1 if, in the last transfer, the chip did not answer or the bus was held.
var $rtcFault = 0

// Gives SDA's level, once the lines have settled.
function $setLines(pulls) {
  "never inline"
  $pullLines(pulls)
  for (var step = 0; step < $PAUSE_STEPS; step++);
  return $sdaLevel()
}

// Sends a byte and an acknowledgement, and gives the nine bits that were on the bus. Only where it sends a one can the chip answer.
function $transfer(bits) {
  "never inline"
  for (var count = 0; count < 9; count++) {
    var pull = bits & 256 ? 0 : $SDA_LOW
    $setLines(pull | $SCL_LOW)
    bits += bits + $setLines(pull)
    $setLines(pull | $SCL_LOW)
  }
  return bits & 511
}

function $put(byte) { "never inline"; $rtcFault |= $transfer(byte + byte + 1) & 1 }

// A chip whose read was cut off holds SDA low until it has been clocked to the end of its byte.
function $start(address) {
  "never inline"
  for (var count = 0, isFree = 0; !isFree && count < 10; count++) {
    $setLines($SCL_LOW)
    isFree = $setLines(0)
  }
  $rtcFault |= !isFree
  $setLines($SDA_LOW)
  $setLines($SDA_LOW | $SCL_LOW)
  $put(address)
}

function $stop() {
  "never inline"
  $setLines($SDA_LOW | $SCL_LOW)
  $setLines($SDA_LOW)
  $setLines(0)
}

function $select(register) {
  "never inline"
  $rtcFault = 0
  $start($RTC_WRITE)
  $put(register)
}

function $get(isLast) { "never inline"; return floor($transfer(510 + isLast) * 0.5) }
function $fromBcd(byte) { "never inline"; return byte - floor(byte / 16) * 6 }
function $getNumber(isLast) { "never inline"; return $fromBcd($get(isLast)) }

// Gives the time, or 0. The registers wrap round, from the status past three others to the time.
function $readRtc() {
  "never inline"
  $select($STATUS_REGISTER)
  $start($RTC_READ)
  var status = $get(0)
  for (var count = 0; count < 3; count++) $get(0)
  var second = $getNumber(0), minute = $getNumber(0), hours = $get(0), hour = $fromBcd(hours & (hours & $IS_12_HOUR ? 31 : 63))
  if (hours & $IS_12_HOUR) hour = hour % 12 + (hours & $IS_PM ? 12 : 0)
  $get(0)
  // The month's top bit is the century.
  var day = $getNumber(0), month = $fromBcd($get(0) & 31), year = $getNumber(1)
  $stop()
  if ($rtcFault | status & $HAS_STOPPED || year < $FIRST_YEAR || year > $LAST_YEAR) return 0
  // With years that begin in March, the leap day is the last.
  if (month < 3) {
    month += 12
    year--
  }
  day += floor(365.25 * year) + floor(30.61 * (month + 1)) - 63
  return day * $DAY + ((hour * 60 + minute) * $ULP * 60 + second * $ULP)
}

// The two clocks' seconds begin at different moments, so the chip may be one behind. A second read guards against noise.
function $followRtc() {
  var time = $readRtc()
  if (time && (time > $utc || time < $utc - $ULP) && abs($readRtc() - time) <= $ULP) $setClock(time)
}

// The command brings the registers' bytes, in the place of a control's values. The flag is cleared last.
function $writeRtc() {
  $select($TIME_REGISTER)
  for (var word = $command[2], count = 0; count < $TIME_REGISTERS; count++) {
    $put(word * 0.00390625 & 255)
    word = count == 3 ? $command[3] : word * 256
  }
  $stop()
  if ($rtcFault) return
  $select($CONTROL_REGISTER)
  $put($USUAL_CONTROL)
  $put(0)
  $stop()
}
