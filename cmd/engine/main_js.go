// Command engine is the service as WebAssembly, for a worker of a packed page. It speaks the websocket's messages.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"fejer/internal/fair"
	"fejer/internal/library"
	"fejer/internal/service"
)

func post(_ context.Context, id json.RawMessage, f service.Frame) error {
	js.Global().Call("postMessage", string(f.Head(id))+string(f.Body[1:]))
	return nil
}

func main() {
	var texts library.Texts
	if err := json.Unmarshal([]byte(js.Global().Get("fejerTexts").String()), &texts); err != nil {
		panic(err)
	}
	ctx := context.Background()
	lib, err := library.FromTexts(ctx, texts)
	if err != nil {
		panic(err)
	}
	limits := service.DefaultLimits
	limits.Memory.Host = 2 << 30 // of the 4 GB that WebAssembly can address
	client := service.New(ctx, lib, limits).Connect(ctx, true, post)

	// A callback must not block, and the requests must keep their order.
	messages := make(chan string, 4096)
	js.Global().Call("fejerReady", js.FuncOf(func(_ js.Value, args []js.Value) any {
		fair.Woken()
		messages <- args[0].String()
		return nil
	}))
	for message := range messages {
		request, err := client.Decode([]byte(message))
		if err == nil {
			err = client.Handle(request)
		}
		if err != nil {
			_ = post(ctx, request.ID, service.ErrorFrame(err))
		}
	}
}
