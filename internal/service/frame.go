package service

import (
	"encoding/json"
	"errors"
	"fmt"

	"fejer/internal/document"
)

// Frame is a message without its id, so that one copy can go to many clients. Its body is a JSON object.
type Frame struct {
	Kind string
	Body []byte
}

// Head is the start of the frame's message, which goes on with its body after the opening brace.
func (f Frame) Head(id json.RawMessage) []byte {
	head := []byte(`{"type":"` + f.Kind + `"`)
	if len(id) > 0 {
		head = append(append(head, `,"id":`...), id...)
	}
	if len(f.Body) > len("{}") {
		head = append(head, ',')
	}
	return head
}

// NewFrame encodes a message.
func NewFrame(kind string, body any) Frame {
	encoded, err := json.Marshal(body)
	if err != nil {
		return ErrorFrame(fmt.Errorf("internal error: %w", err))
	}
	return Frame{kind, encoded}
}

// ErrorFrame is the message for an error, with its place if that is in a file.
func ErrorFrame(err error) Frame {
	place, _ := errors.AsType[*document.Error](err)
	return NewFrame("error", Failure{err.Error(), place})
}
