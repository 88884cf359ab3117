export interface Device {
  readonly name: string;
  /** How many times longer than this machine it takes to compute. */
  readonly slowdown: number;
  readonly latencyMs: number;
  readonly kilobytesPerSecond: number;
}

/** The settings of Guarnieri and Livshits, "Gulfstream" (2010), Figure 14. */
export const DEVICES: readonly Device[] = (
  [
    ['G1, EDGE', 67, 500, 2.5],
    ['Palm Pre, slow 3G', 36, 500, 3.75],
    ['iPhone 3G, fast 3G', 36, 300, 12.5],
    ['iPhone 3GS, slow 3G', 15, 500, 3.75],
    ['iPhone 3GS, fast WiFi', 15, 10, 75],
    ['MacBook Pro, slow 3G', 1, 500, 3.75],
    ['MacBook Pro, slow WiFi', 1, 100, 12.5],
    ['Netbook, fast 3G', 2, 300, 12.5],
    ['Desktop, slow WiFi', 0.8, 100, 12.5],
    ['Desktop, T1', 0.8, 5, 1250],
  ] as const
).map(([name, slowdown, latencyMs, kilobytesPerSecond]) => ({ name, slowdown, latencyMs, kilobytesPerSecond }));

/** c·F(base + Δ) against L + size / B + c·I(Δ), in seconds. A `+` marks where the stage is faster. */
export function tradeOff(device: Device, fullSeconds: number, incrementalSeconds: number, stageBytes: number): string {
  const { slowdown, latencyMs, kilobytesPerSecond } = device;
  const full = slowdown * fullSeconds;
  const staged = latencyMs / 1000 + stageBytes / 1000 / kilobytesPerSecond + slowdown * incrementalSeconds;
  return `${full.toFixed(1)} / ${staged.toFixed(1)} ${staged < full ? '+' : '-'}`;
}
