// Runs a workflow on the stack that `freshet up` serves in this folder, and prints one of its results.
//
// Usage: run RESULT WORKFLOW [CATALOG...]
// See ../README.md for how to generate the package freshet/v1.
package main

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"os"
	"strings"

	api "example.com/run/freshet/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
)

func main() {
	var notice struct{ Server string }
	check(json.Unmarshal(must(os.ReadFile(".freshet/stack.json")), &notice))
	token := strings.TrimSpace(string(must(os.ReadFile(".freshet/token"))))
	ctx := metadata.AppendToOutgoingContext(context.Background(), "authorization", "Bearer "+token)
	stack := api.NewWorkflowServiceClient(must(grpc.NewClient(notice.Server, grpc.WithTransportCredentials(insecure.NewCredentials()))))

	var files []*api.NamedFile
	for _, path := range os.Args[2:] {
		files = append(files, &api.NamedFile{Name: path, Content: must(os.ReadFile(path))})
	}
	request := &api.SubmitWorkflowRequest{Workflow: files[0], Catalogs: files[1:], Folder: must(os.Getwd())}
	session := must(stack.SubmitWorkflow(ctx, request)).Session.Id

	updates := must(stack.FollowWorkflow(ctx, &api.FollowWorkflowRequest{Session: session}))
	for update, err := updates.Recv(); err != io.EOF; update, err = updates.Recv() {
		log.Printf("%s: %d apps have completed", session, must(update, err).Session.Apps.GetCompleted())
		if update.Failure != "" {
			log.Fatal(update.Failure)
		}
	}

	pieces := must(stack.ReadData(ctx, &api.ReadDataRequest{Session: session, Name: os.Args[1]}))
	for piece, err := pieces.Recv(); err != io.EOF; piece, err = pieces.Recv() {
		must(os.Stdout.Write(must(piece, err).Content))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
