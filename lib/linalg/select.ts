/** Hoare's selection. Returns the value that sorting would put at `place`, and leaves none greater before it and none less after. */
export function select(values: Float64Array, place: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[place];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const lesser = values[j];
      values[j--] = values[i];
      values[i++] = lesser;
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
  return values[place];
}
