/** The parts of jStat that we call; the package ships no types. */
declare module 'jstat' {
  interface Distribution<Parameters extends number[]> {
    cdf(x: number, ...parameters: Parameters): number;
    inv(p: number, ...parameters: Parameters): number;
  }
  const jStat: {
    gammaln(x: number): number;
    normal: Distribution<[mean: number, sd: number]>;
    studentt: Distribution<[df: number]>;
    chisquare: Distribution<[df: number]>;
    centralF: Distribution<[df1: number, df2: number]>;
    beta: Distribution<[alpha: number, beta: number]>;
  };
  export default jStat;
}
