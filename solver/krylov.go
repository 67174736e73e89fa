package solver

import (
	"context"
	"math"
)

// bicgstab finds the fixed point of the Gauss-Seidel sweep T by BiCGSTAB on
// (I − T)·x = 0. That is BiCGSTAB on B, preconditioned by Gauss-Seidel, at the
// cost of one sweep for both the product and the preconditioner.
//
// Plain sweeps go first and last: they are cheaper while they converge fast, and
// their step is a true residual, where BiCGSTAB's own drifts.
func (p *part) bicgstab(ctx context.Context) error {
	const fastEnough = 0.6
	for previous := math.Inf(1); ; {
		step, size := p.sweep(p.sent, p.step)
		more, err := p.spend(ctx)
		goal := size * p.residualGoal()
		if step <= goal {
			return err
		}
		if more && step > fastEnough*previous {
			more, err = p.accelerate(ctx, goal)
			step = math.Inf(1)
		}
		if previous = step; !more {
			p.capped = true
			return err
		}
	}
}

// accelerate runs BiCGSTAB until its residual meets the goal or it breaks down.
// It never leaves the estimate worse than it found it.
func (p *part) accelerate(ctx context.Context, goal float64) (more bool, err error) {
	n := len(p.sent)
	p.krylov = sized(p.krylov, 7)
	for i := range p.krylov {
		p.krylov[i] = sized(p.krylov[i], n)
	}
	x, r, shadow, direction, v, t, work := p.krylov[0], p.krylov[1], p.krylov[2], p.krylov[3], p.krylov[4], p.krylov[5], p.krylov[6]
	// change sets dst = (T − I)·src, the opposite of the system's product.
	change := func(dst, src []float64) (norm float64) {
		copy(work, src)
		norm, _ = p.sweep(work, dst)
		more, err = p.spend(ctx)
		return norm
	}
	dot := func(a, b []float64) float64 { return kernel.Ddot(n, a, 1, b, 1) }

	copy(x, p.sent)
	best := change(r, x)
	copy(shadow, r)
	copy(direction, r)
	const patience = 200 // steps without a new best, before a restart
	for rho, idle := dot(shadow, r), 0; more && best > goal && idle < patience; idle++ {
		if change(v, direction); !more {
			break
		}
		alpha := -rho / dot(shadow, v)
		kernel.Daxpy(n, alpha, v, 1, r, 1)
		change(t, r)
		omega := 0.0
		if tt := dot(t, t); tt > 0 {
			omega = -dot(t, r) / tt
		}
		norm := 0.0
		for i := range x {
			x[i] += alpha*direction[i] + omega*r[i]
			r[i] += omega * t[i]
			norm += math.Abs(r[i]) * p.terms[i].toRanks
		}
		if norm < best {
			best, idle = norm, 0
			copy(p.sent, x)
		}
		next := dot(shadow, r)
		beta := next / rho * alpha / omega
		if rho = next; math.IsNaN(beta) || math.IsInf(beta, 0) || !(norm < 1e6*best) {
			break
		}
		for i := range direction {
			direction[i] = r[i] + beta*(direction[i]+omega*v[i])
		}
	}
	return more, err
}
