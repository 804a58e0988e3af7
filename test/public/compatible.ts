/**
 * Compares a released type with today's. Assignability alone is both too lax and too strict: it misses an optional key
 * that goes, and refuses a status that is added. So `Lost` compares keys and choices, and `Shape` leaves choices out.
 */
type Opaque = ArrayBufferView | Date | AbortSignal | URL;

/** Ends the descent into a type that contains itself. */
type MaxDepth = 9;

/** Every path into a type, with the strings, numbers and booleans at its ends. */
type Paths<T, At extends string = '', Depth extends 0[] = []> = Depth['length'] extends MaxDepth
  ? never
  : T extends string | number | boolean
    ? `${At} = ${T}`
    : T extends Opaque | null | undefined
      ? never
      : Inside<T, At, [...Depth, 0]>;

type Inside<T, At extends string, Depth extends 0[]> = T extends (...given: infer Given) => infer Result
  ? Members<Omit<Given, keyof unknown[]>, `${At}(arguments)`, Depth> | Paths<Awaited<Result>, `${At}()`, Depth>
  : T extends ArrayLike<infer Item>
    ? Paths<Item, `${At}[]`, Depth>
    : Members<T, At, Depth>;

type Step<Key extends string> = string extends Key ? '*' : Key;

type Members<T, At extends string, Depth extends 0[]> = {
  [Key in keyof T & string]: `${At}.${Step<Key>}` | Paths<T[Key], `${At}.${Step<Key>}`, Depth>;
}[keyof T & string];

export type Lost<Released, Current> = Exclude<Paths<Released>, Paths<Current>>;

/** The type with any string in place of each choice of strings. */
export type Shape<T> = T extends string
  ? string
  : T extends Opaque
    ? T
    : T extends (...given: infer Given) => infer Result
      ? (...given: ShapeOfEach<Given>) => Shape<Result>
      : T extends Promise<infer Value>
        ? Promise<Shape<Value>>
        : T extends object
          ? ShapeOfEach<T>
          : T;

type ShapeOfEach<T> = { [Key in keyof T]: Shape<T[Key]> };

/** A class as a function from its constructor's arguments to an instance. */
export type Callable<T> = T extends new (...given: infer Given) => infer Instance ? (...given: Given) => Instance : T;

export type None<T extends never> = T;

export type Fits<Value extends Place, Place> = Value;
