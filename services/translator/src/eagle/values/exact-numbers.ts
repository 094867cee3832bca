const WHOLE_FLOAT = /"value"\s*:\s*-?\d+\.0+(?=\s*[,}])/g;

/**
 * Python reads 2.0 as a float and prints it so, but JavaScript cannot tell it from 2. This gives a graph's JSON with
 * `wholeFloat` set on each field whose value is written like that.
 */
export function markWholeFloats(text: string): string {
  return text.replace(WHOLE_FLOAT, '$&,"wholeFloat":true');
}
