package fair

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel calls do(0) to do(n−1) on all cores, starting them in order. It stops at the first error.
func InParallel(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	From(ctx).Rest()
	for range min(n, runtime.NumCPU()) {
		workers.Go(func() {
			// A panic here is out of reach of the caller's own recover.
			defer func() {
				if failure := recover(); failure != nil {
					cancel(fmt.Errorf("internal error: %v", failure))
				}
			}()
			ctx, turn := Fork(ctx)
			defer turn.Rest()
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				turn.Pace()
				ctx, refund := Scope(ctx)
				if err := do(ctx, i); err != nil {
					cancel(err)
				}
				refund()
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
