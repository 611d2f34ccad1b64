package problem

// SlackName is the name of the block that inequalities add.
const SlackName = "slack"

// Block is a group of variables with its own set and operator. It occupies w[Lo:Hi].
type Block struct {
	Name   string
	Lo, Hi int
	Set    Set
	F      *Operator
	T      *Operator // the map of a general VI; nil is the identity
}

// Size is the number of variables.
func (b *Block) Size() int { return b.Hi - b.Lo }
