export const WAVE = `// A lattice wave digital filter.
kernel lwdf on small {
  number fixed(18, 14)
  const alpha = 0.375 // the adaptor's coefficient
  in x
  out y
  loop n {
    a[n] = x[n] - c[n-2]
    b[n] = a[n] * alpha
    c[n] = b[n] + x[n]
    d[n] = b[n] + c[n-2]
    y[n] = x[n-1] + d[n]
  }
}

target small {
  unit add: +, - latency 1 count 2
  unit mul: * latency 2 count 1
}
`;

/** Both bounds allow period 3, but p and q must start in the same cycle to reach it. */
export const CONTESTED = `kernel contested on narrow {
  in x
  out y, z
  loop n {
    p[n] = y[n-1] * 0.3
    q[n] = y[n-1] * 0.7
    y[n] = p[n] + q[n]
    z[n] = x[n] * 0.9
  }
}

target narrow {
  unit mul: * latency 2 count 1
}
`;

export const loopOf = (equations, { head = '', on = '', rest = '' } = {}) =>
  `kernel k${on && ` on ${on}`} {\n${head && `  ${head}\n`}  in x\n  out y\n  loop n {\n    ${equations}\n  }\n}\n${rest}`;

export const FOUR_TAPS = 'y[n] = 0.3 * x[n] + 0.7 * x[n-1] + 0.9 * x[n-2] + 0.1 * x[n-3]';
