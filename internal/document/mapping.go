package document

import "slices"

// Up to this many keys, comparing each pair is cheaper than a map.
const fewKeys = 12

// eachKey yields the indices of a sound mapping's keys: its own, then those merged in. A value follows its key.
func (t *tree) eachKey(m node, yield func(int32) bool) {
	if m.flags&merges != 0 {
		slices.Values(t.merged[m.count])(yield)
		return
	}
	for at := m.start; at < m.end && yield(at); {
		at = t.after(at + 1)
	}
}

// keySet tells new keys from repeated ones.
type keySet struct {
	few  [fewKeys]string
	size int
	many map[string]struct{}
}

func (s *keySet) add(key string) (isNew bool) {
	if _, seen := s.many[key]; seen || slices.Contains(s.few[:s.size], key) {
		return false
	}
	switch {
	case s.size < fewKeys:
		s.few[s.size] = key
		s.size++
	case s.many == nil:
		s.many = map[string]struct{}{key: {}}
	default:
		s.many[key] = struct{}{}
	}
	return true
}

// settle looks for repeated keys in a finished mapping and works out its merges, once for all later readings.
// A fault is only noted, since it is an error only to a reader of this mapping, who can name its field.
func (t *tree) settle(p *pacer, at int32) {
	var seen keySet
	var sources []node
	m := t.nodes[at]
	for key := m.start; key < m.end; key = t.after(key + 1) {
		p.spend(workPerNode)
		fault := key
		if t.nodes[key].kind == mergeKey {
			sources, fault = t.appendMerged(sources, key)
		} else if seen.add(t.key(key)) {
			fault = noFault
		}
		if fault != noFault {
			t.nodes[at].flags, t.nodes[at].count = m.flags|faulty, fault
			return
		}
		if t.nodes[key].kind == mergeKey {
			t.nodes[at].flags |= merges
		}
	}
	if t.nodes[at].flags&merges == 0 {
		return
	}
	var keys []int32
	t.eachKey(m, func(key int32) bool {
		if t.nodes[key].kind != mergeKey {
			keys = append(keys, key)
		}
		return true
	})
	for _, source := range sources {
		t.eachKey(source, func(key int32) bool {
			if p.spend(workPerNode); seen.add(t.key(key)) {
				keys = append(keys, key)
			}
			return true
		})
	}
	t.nodes[at].count = int32(len(t.merged))
	t.merged = append(t.merged, keys)
}

const noFault = -1

// appendMerged appends the mappings that a merge key brings in: one, or a list in which the earlier win.
func (t *tree) appendMerged(sources []node, key int32) (all []node, fault int32) {
	fault = noFault
	bring := func(n node) bool {
		switch n = t.resolve(n); {
		case n.kind == null:
		case n.kind != mapping:
			fault = key
		case n.flags&faulty != 0:
			fault = n.count
		default:
			sources = append(sources, n)
		}
		return fault == noFault
	}
	if value := t.resolve(t.nodes[key+1]); value.kind == list {
		t.eachItem(value, bring)
	} else {
		bring(value)
	}
	return sources, fault
}
