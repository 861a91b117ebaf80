// The chooser calls this once, at power-up. It tells shows where the runtime is.

function $startRuntime() {
  "inline"
  // A program's start has no return of its own.
  var resume = $link | $FUNCTION_TAG
  $runtime = $serve
  resume()
}

$startRuntime()
