clinic ; terse record-keeping code: much NEW, $PIECE, $ORDER, $GET and naked references
 N U,SEED,I S U="^",SEED=7 K ^PT,^VS,^TMP
 F I=1:1:20000 D ADD(I)
 F I=1:1:4 D RPT(2900000+(I*10000))
 Q
RND(N) S SEED=SEED*16807#2147483647 Q SEED#N
NAME() N X,I S X="" F I=1:1:5+$$RND(4) S X=X_$E("BDKLMNRST",$$RND(9)+1)_$E("AEIOU",$$RND(5)+1)
 Q $E(X,1,7)_","_$E(X,8,99)
DATE() Q 290+$$RND(12)_$E(101+$$RND(12),2,3)_$E(101+$$RND(28),2,3)
ADD(DFN) N X,J,DA,DT,NM
 S NM=$$NAME,^PT(DFN,0)=NM_U_$S($$RND(2):"M",1:"F")_U_($$DATE-500000)_"^^^^^^"_(100000000+$$RND(899999999))
 S ^(.11)=$$RND(999)_" MAIN ST^^^SPRINGFIELD^"_$$RND(50),^PT("B",$E(NM,1,30),DFN)=""
 S X=$G(^PT(0),"PATIENT^2"),$P(X,U,3,4)=DFN_U_($P(X,U,4)+1),^PT(0)=X
 F J=1:1:$$RND(8) S DA=$O(^VS(" "),-1)+1,DT=$$DATE D
 . S ^VS(DA,0)=DT_U_DFN_U_$$RND(40)_U_$$RND(9000)_U_$P("A,I,C",",",$$RND(3)+1)
 . S ^VS("C",DFN,9999999-DT,DA)=""
 Q
RPT(FROM) N NM,DFN,TOT,CL,N,X K ^TMP($J)
 S NM="" F  S NM=$O(^PT("B",NM)) Q:NM=""  S DFN=0 F  S DFN=$O(^PT("B",NM,DFN)) Q:'DFN  D ONE
 S (N,CL)=0 F  S CL=$O(^TMP($J,CL)) Q:'CL  S X="" F  S X=$O(^TMP($J,CL,X)) Q:X=""  S N=N+$L(^(X))
 W $$FMT(FROM),?14,N S X="" F  S X=$O(TOT(X)) Q:X=""  W " ",X,"=",$J(TOT(X),0,2)
 W ! K ^TMP($J)
 Q
ONE N VA,IDT,DA,Y D DEM(DFN,.VA) Q:VA("AGE")<18
 S IDT=0 F  S IDT=$O(^VS("C",DFN,IDT)) Q:'IDT!(9999999-IDT<FROM)  S DA=0 F  S DA=$O(^VS("C",DFN,IDT,DA)) Q:'DA  D
 . S Y=$G(^VS(DA,0)) Q:Y=""!($P(Y,U,5)="C")
 . S TOT(VA("SEX"))=$G(TOT(VA("SEX")))+($P(Y,U,4)/100)
 . I $P(Y,U,3),'$D(^TMP($J,$P(Y,U,3),NM)) S ^(NM)=VA("NAME")_U_VA("ID")_U_$$FMT(+Y)
 Q
DEM(DFN,VA) N X,Y K VA S X=$G(^PT(DFN,0)) Q:X=""
 S Y=$P(X,U),VA("NAME")=$$MIX($P(Y,",",2))_" "_$$MIX($P(Y,","))
 S VA("SEX")=$P(X,U,2),Y=$P(X,U,3),VA("AGE")=$E(FROM,1,3)-$E(Y,1,3)-($E(FROM,4,7)<$E(Y,4,7))
 S Y=$P(X,U,9),VA("ID")=$S(Y?9N:$E(Y,1,3)_"-"_$E(Y,4,5)_"-"_$E(Y,6,9),1:Y),VA("CITY")=$P($G(^(.11)),U,4)
 Q
MIX(X) Q $E(X)_$TR($E(X,2,999),"ABCDEFGHIJKLMNOPQRSTUVWXYZ","abcdefghijklmnopqrstuvwxyz")
FMT(Y) N M S M=+$E(Y,4,5)
 Q $S(M:$P("JAN^FEB^MAR^APR^MAY^JUN^JUL^AUG^SEP^OCT^NOV^DEC",U,M)_" ",1:"")_$S($E(Y,6,7):+$E(Y,6,7)_", ",1:"")_(1700+$E(Y,1,3))
