fileman ; add, edit, find and list entries through FileMan's API. It needs FileMan's routines on the path.
 N DUZ,I,FDA,IEN,OUT,N S DUZ=1,DUZ(0)="@" D DT^DICRW
 F I=1:1:1500 K FDA,IEN S FDA(1001,"+1,",.01)="PET "_(I*7919#10007),FDA(1001,"+1,",1)=I#99 D UPDATE^DIE("E","FDA","IEN")
 F I=1:1:1500 K FDA S FDA(1001,I_",",1)=I*7#99 D FILE^DIE("E","FDA")
 S N=0 F I=1:1:1500 S N=N+$$FIND1^DIC(1001,"","X","PET "_(I*7919#10007))
 W N,! S N=0 F I=1:1:1500 K OUT D GETS^DIQ(1001,I_",","*","IE","OUT") S N=N+OUT(1001,I_",",1,"E")
 W N,! F I=1:1:5 K OUT D LIST^DIC(1001,"",".01;1","","","","PET "_I,"","I $P(^(0),U,2)>9","","OUT") W +OUT("DILIST",0),!
 Q
