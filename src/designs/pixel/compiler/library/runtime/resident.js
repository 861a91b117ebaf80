// The runtime's start, which tells shows where it is. It runs at power-up, and after a show that has taken its registers.

function $startRuntime() {
  "inline"
  // A program's start has no return of its own.
  var resume = $link | $FUNCTION_TAG
  $runtime = $serve
  resume()
}

$startRuntime()
$endShow()
