// Command team is a small program full of hand-written collection code.
package main

import (
	"fmt"
	"sort"
)

type User struct {
	ID   int
	Name string
}

func welcome(signups []User, admins []string) {
	seen := make(map[User]bool)
	var users []User
	for _, u := range signups {
		if !seen[u] {
			seen[u] = true
			users = append(users, u)
		}
	}
	for _, u := range users {
		fmt.Println(greet(u, admins))
	}
}

func greet(u User, admins []string) string {
	isAdmin := false
	for _, name := range admins {
		if name == u.Name {
			isAdmin = true
			break
		}
	}
	if isAdmin {
		return "Welcome back, " + u.Name
	}
	return "Hello, " + u.Name
}

func printScores(scores map[string]int) {
	var teams []string
	for team := range scores {
		teams = append(teams, team)
	}
	sort.Strings(teams)
	for _, team := range teams {
		fmt.Println(team, scores[team])
	}
}

func main() {
	signups := []User{{1, "ana"}, {2, "bo"}, {1, "ana"}}
	welcome(signups, []string{"bo"})
	printScores(map[string]int{"red": 3, "blue": 5})
	fmt.Println(chunkInts([]int{1, 2, 3}, 2))
	fmt.Println(chunkStrings([]string{"a", "b", "c"}, 2))
}
