// Two benchmarks of the Tom paper, each with the same rules for banana and for Maude.

export interface RewritingBenchmark {
  readonly name: string;
  /** What `banana rewrite -e` runs, and on what. */
  readonly rules: string;
  readonly input: string;
  readonly maude: string;
  /** The numbers that both must print. */
  readonly answer: readonly number[];
}

const ROUNDS: number = 500;
const INDEX: number = 18;
const LAST: number = 2000;

function fibonacci(n: number): number {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

function primesUpTo(last: number): number[] {
  const primes: number[] = [];
  for (let n = 2; n <= last; n++) if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  return primes;
}

export const REWRITING_BENCHMARKS: readonly RewritingBenchmark[] = [
  {
    name: `${ROUNDS} times fib ${INDEX}`,
    rules: `use "peano.rw" ;
      main : Int -> Int ;
      main(n) = rounds(n, 0) ;
      rounds : Int, Int -> Int ;
      rounds(0, sum) = sum ;
      rounds(n, sum) = rounds(n - 1, sum + fromNat(fib(toNat(${INDEX})))) ;`,
    input: `${ROUNDS}`,
    maude: `fmod PEANO is
        protecting INT .
        sort Peano .
        op zero : -> Peano [ctor] .
        op suc : Peano -> Peano [ctor] .
        op plus : Peano Peano -> Peano .
        op fib : Peano -> Peano .
        op toNat : Int -> Peano .
        op fromNat : Peano -> Int .
        op rounds : Int Int -> Int .
        vars X Y : Peano .
        var N : NzNat .
        var S : Int .
        eq plus(X, zero) = X .
        eq plus(X, suc(Y)) = suc(plus(X, Y)) .
        eq fib(zero) = zero .
        eq fib(suc(zero)) = suc(zero) .
        eq fib(suc(suc(X))) = plus(fib(suc(X)), fib(X)) .
        eq toNat(0) = zero .
        eq toNat(N) = suc(toNat(N - 1)) .
        eq fromNat(zero) = 0 .
        eq fromNat(suc(X)) = fromNat(X) + 1 .
        eq rounds(0, S) = S .
        eq rounds(N, S) = rounds(N - 1, S + fromNat(fib(toNat(${INDEX})))) .
      endfm
      reduce rounds(${ROUNDS}, 0) .`,
    answer: [ROUNDS * fibonacci(INDEX)],
  },
  {
    name: `the sieve to ${LAST}`,
    rules: 'use "sieve.rw" ;',
    input: `${LAST}`,
    maude: `fmod SIEVE is
        protecting INT .
        sort Ints .
        subsort Int < Ints .
        op nil : -> Ints [ctor] .
        op __ : Ints Ints -> Ints [ctor assoc id: nil] .
        op sieve : Ints -> Ints .
        op range : Int Int -> Ints .
        vars X Y : Int .
        vars A B C : Ints .
        ceq sieve(A X B Y C) = sieve(A X B C) if Y rem X = 0 .
        eq sieve(A) = A [owise] .
        eq range(X, Y) = if X > Y then nil else X range(X + 1, Y) fi .
      endfm
      reduce sieve(range(2, ${LAST})) .`,
    answer: primesUpTo(LAST),
  },
];

/** Fails unless the result that a program has printed is the benchmark's answer. */
export function checkAnswer({ name, answer }: RewritingBenchmark, program: string, printed: string): void {
  const numbers = printed.replace(/^.*^result \w+:/ms, "").match(/\d+/g);
  if (numbers?.join() !== answer.join()) throw new Error(`${program} is wrong about ${name}: ${printed}`);
}
