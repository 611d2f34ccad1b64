// What a new method starts from.
const head = "format: 1\nmethod: My method\n";

export const TEMPLATES: Record<string, string> = {
  "Look ahead": `${head}params:
  beta: { value: 0.5/L, proved: 0 < beta < 1/L }
step: |
  w_tilde = P(w - beta*Q(w), beta)  # Look ahead.
  w_next = P(w - beta*Q(w_tilde), beta)
distance: norm(w - w_star)^2
promise: (1 - beta^2*L^2)*norm(w - w_tilde)^2
`,
  "Predict, cut, correct": `${head}params:
  beta: { value: 0.5/L, proved: 0 < beta < 1/L }
  gamma: { value: 1.5, proved: 0 < gamma < 2 }
step: |
  w_tilde = P(w - beta*Q(w), beta)
  d = w - w_tilde - beta*(Q(w) - Q(w_tilde))
  phi = dot(w - w_tilde, d)
  alpha = phi/norm(d)^2
  w_next = w - gamma*alpha*d
distance: norm(w - w_star)^2
promise: gamma*(2 - gamma)*alpha*phi
cut: { normal: d, level: phi }
`,
  "Two blocks in turn": `${head}blocks: 2
needs: [coupling]
params:
  beta: { value: 1, proved: beta > 0 }
step: |
  x_next = solve(x, lambda - beta*(A*x + B*y - b), beta, 0)
  y_next = solve(y, lambda - beta*(A*x_next + B*y - b), beta, 0)
  lambda_next = lambda - beta*(A*x_next + B*y_next - b)
distance: beta*norm(B*(y - y_star))^2 + norm(lambda - lambda_star)^2/beta
promise: beta*norm(A*x_next + B*y - b)^2
`,
  "With a memory": `${head}params:
  beta: { value: 0.4/L, proved: 0 < beta < 1/(2*L) }
memory: |
  v = w
step: |
  w_next = P(w - beta*(2*Q(w) - Q(v)), beta)
  v_next = w
distance: norm(w - w_star)^2 + 2*beta*dot(Q(w) - Q(v), w_star - w) + norm(w - v)^2/2
promise: 0
`,
};
